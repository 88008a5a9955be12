//! Designs that are feasible by construction: an outline is cut into pieces, and each module is made to
//! fit its piece. The nets have nothing to do with the pieces, so they give the solution no help.

use pef::{Floorplan, Halo, Module, ModuleId, Orientation, Orientations, Pin, Rect};

use super::dice::Dice;

/// One draw gives sizes over many orders of magnitude; the largest of many gives even ones.
pub fn cut(outline: Rect, count: usize, draws: usize, dice: &mut Dice) -> Vec<Rect> {
    let mut pieces = vec![outline];
    while pieces.len() < count {
        let drawn = (0..draws).map(|_| dice.below(pieces.len()));
        let index = drawn.max_by(|&a, &b| pieces[a].area().total_cmp(&pieces[b].area())).unwrap();
        let (Rect { x, y, width, height }, share) = (pieces.swap_remove(index), dice.between(0.25, 0.75));
        if width * dice.between(0.6, 1.6) > height {
            pieces.extend([
                Rect::new(x, y, width * share, height),
                Rect::new(x + width * share, y, width * (1.0 - share), height),
            ]);
        } else {
            pieces.extend([
                Rect::new(x, y, width, height * share),
                Rect::new(x, y + height * share, width, height * (1.0 - share)),
            ]);
        }
    }
    pieces
}

/// Which constraints a design has, each as the chance that a module gets it.
struct Mix {
    soft: f64,
    fixed: f64,
    turnable: f64,
    halo: f64,
    fence: f64,
}

fn module_in(name: String, piece: Rect, outline: Rect, mix: &Mix, dice: &mut Dice) -> Module {
    let Rect { x, y, width, height } = piece;
    if dice.chance(mix.fixed) {
        let mut module = Module::hard(name, width, height).at(x, y, Orientation::N);
        module.fixed = true;
        return module;
    }
    let turnable = dice.chance(mix.turnable);
    let (width, height) = if turnable && dice.chance(0.5) { (height, width) } else { (width, height) };
    let mut module = if dice.chance(mix.soft) {
        Module::soft(
            name,
            width * height,
            width / height / dice.between(1.0, 3.0),
            width / height * dice.between(1.0, 3.0),
        )
    } else if dice.chance(mix.halo) {
        let mut module = Module::hard(name, 0.8 * width, 0.7 * height);
        module.halo =
            Halo { left: 0.05 * width, bottom: 0.2 * height, right: 0.15 * width, top: 0.1 * height };
        module
    } else {
        Module::hard(name, width, height)
    };
    module.orientations =
        if turnable { Orientations::all() } else { dice.pick(&[Orientations::N, Orientations::MIRRORINGS]) };
    if dice.chance(mix.fence) {
        let [left, bottom, right, top] = [outline.width, outline.height, outline.width, outline.height]
            .map(|side| side * dice.between(0.02, 0.3));
        module.fence =
            Some(Rect::new(x - left, y - bottom, piece.width + left + right, piece.height + bottom + top));
    }
    // A scrambled start.
    module.at(
        dice.between(outline.x, outline.right()),
        dice.between(outline.y, outline.top()),
        Orientation::N,
    )
}

/// `whitespace` is the outline's area over the modules' area, less 1.
pub fn design(modules: usize, whitespace: f64, seed: u64) -> Floorplan {
    let dice = &mut Dice::new(seed);
    let (size, stretch) = (10f64.powf(dice.between(-2.0, 6.0)), dice.between(0.5, 2.0));
    let outline = Rect::new(
        size * dice.between(-1.0, 1.0),
        size * dice.between(-1.0, 1.0),
        size * stretch,
        size / stretch,
    );
    let mix = Mix {
        soft: dice.pick(&[0.0, 0.3, 0.7, 1.0]),
        fixed: dice.pick(&[0.0, 0.0, 0.05, 0.2]),
        turnable: dice.pick(&[0.0, 0.5, 1.0]),
        halo: dice.pick(&[0.0, 0.3]),
        fence: dice.pick(&[0.0, 0.0, 0.05]),
    };
    // The whitespace is either around every piece, or all along two sides of the outline.
    let (scale, everywhere) = ((1.0 + whitespace).sqrt().recip(), dice.chance(0.7));
    let shrunk = |rect: Rect| Rect::new(rect.x, rect.y, rect.width * scale, rect.height * scale);
    let pieces =
        cut(if everywhere { outline } else { shrunk(outline) }, modules, dice.pick(&[1, 2, 4, 16]), dice);
    let mut plan = Floorplan::new(outline).unwrap();
    for (index, &piece) in pieces.iter().enumerate() {
        // Pieces that abut may overlap as doubles.
        let spared = Rect { width: piece.width * (1.0 - 1e-9), height: piece.height * (1.0 - 1e-9), ..piece };
        let piece = if everywhere { shrunk(piece) } else { spared };
        plan.add_module(module_in(format!("block{index}"), piece, outline, &mix, dice)).unwrap();
    }
    for index in 0..dice.pick(&[0, 4, 20]) {
        let (x, y) = (dice.between(outline.x, outline.right()), dice.pick(&[outline.y, outline.top()]));
        plan.add_module(Module::pad(format!("pad{index}"), x, y)).unwrap();
    }
    let (count, reach) = (plan.modules().len(), dice.pick(&[0.0, 0.5]));
    for _ in 0..modules * dice.pick(&[0, 1, 3, 3]) {
        let degree = dice.pick(&[2, 2, 2, 3, 5]);
        let pin = |_| {
            Pin::new(
                ModuleId(dice.below(count) as u32),
                dice.between(-reach, reach),
                dice.between(-reach, reach),
            )
        };
        let pins: Vec<Pin> = (0..degree).map(pin).collect();
        plan.add_net("", dice.pick(&[1.0, 1.0, 4.0]), &pins).unwrap();
    }
    plan
}
