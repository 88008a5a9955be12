//! The lines of a constraints file that say something of single modules, such as `pin_sides left: phy`.

use crate::base::error::{Result, fail};
use crate::model::{Edges, Module, Polygon, Shape};

pub(super) enum Property {
    Polygon(Polygon),
    /// The corner, as two edges, and the width and height that are cut out there.
    Notch(Edges, [f64; 2]),
    PinSides(Edges),
    Feedthrough(Option<f64>),
}

fn numbers(words: &[&str]) -> Option<Vec<f64>> {
    words.iter().map(|word| word.parse().ok()).collect()
}

impl Property {
    /// `None` if the words are about something else.
    pub fn parse(head: &str) -> Result<Option<Self>> {
        let head = head.to_ascii_lowercase();
        let words: Vec<&str> =
            head.split([' ', '\t', '(', ')', ',']).filter(|word| !word.is_empty()).collect();
        let (property, form) = match words[..] {
            ["polygon", ref rest @ ..] => {
                let numbers = numbers(rest).filter(|all| all.len() % 2 == 0);
                let corners: Option<Vec<(f64, f64)>> =
                    numbers.map(|all| all.chunks(2).map(|pair| (pair[0], pair[1])).collect());
                let polygon = corners.map(|corners| Polygon::new(&corners)).transpose()?;
                (polygon.map(Self::Polygon), "'polygon' needs the x and y of each corner")
            }
            ["notch", ref rest @ ..] => {
                let (corner, size) = rest.split_at(rest.len().min(2));
                let is_corner = |edges: &Edges| edges.lines().map(|line| 1 << line.axis()).sum::<u32>() == 3;
                let corner = Edges::parse(&corner.join(" ")).ok().filter(is_corner);
                let notch = corner.zip(numbers(size).and_then(|size| size.try_into().ok()));
                (
                    notch.map(|(corner, size)| Self::Notch(corner, size)),
                    "a notch is such as 'notch top right 900 700'",
                )
            }
            ["pin_sides", ref rest @ ..] => {
                let sides = Edges::parse(&rest.join(" ")).ok().filter(|_| !rest.is_empty());
                (sides.map(Self::PinSides), "'pin_sides' needs some of left, bottom, right and top, or none")
            }
            ["feedthrough", "none"] => (Some(Self::Feedthrough(None)), ""),
            ["feedthrough", ref rest @ ..] => {
                let share = numbers(rest).and_then(|all| <[f64; 1]>::try_from(all).ok());
                (
                    share.map(|[share]| Self::Feedthrough(Some(share))),
                    "'feedthrough' needs a share of area, or none",
                )
            }
            _ => return Ok(None),
        };
        if property.is_none() {
            fail!(Parse, "{form}");
        }
        Ok(property)
    }

    pub fn applied(&self, module: Module) -> Result<Module> {
        let name = &module.name;
        let polygon = match (self, module.shape) {
            (Self::PinSides(sides), _) => return Ok(Module { pin_sides: *sides, ..module }),
            (Self::Feedthrough(share), _) => return Ok(Module { feedthrough: *share, ..module }),
            (Self::Polygon(polygon), _) => polygon.clone(),
            (Self::Notch(..), _) if module.polygon.is_some() => {
                fail!(
                    InvalidArgument,
                    "'{name}' is a polygon already: give it all its corners with 'polygon'"
                )
            }
            (&Self::Notch(corner, [across, upward]), Shape::Hard { width, height })
                if across > 0.0 && across < width && upward > 0.0 && upward < height =>
            {
                let xs = if corner.contains(Edges::RIGHT) {
                    [0.0, width - across, width]
                } else {
                    [width, across, 0.0]
                };
                let ys = if corner.contains(Edges::TOP) {
                    [0.0, height - upward, height]
                } else {
                    [height, upward, 0.0]
                };
                Polygon::new(&[(0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)].map(|(x, y)| (xs[x], ys[y])))?
            }
            (Self::Notch(..), _) => {
                fail!(InvalidArgument, "'{name}' is not a hard module larger than the notch")
            }
        };
        Ok(module.outlined(polygon))
    }
}
