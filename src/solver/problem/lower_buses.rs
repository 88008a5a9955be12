//! Lowers the buses, refuses those whose pins cannot fit, and gives a problem the room that routes need.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::block::{Block, BlockShape};
use super::buses::{Buses, End, Host, Leg, Needs, Wall};
use super::members::{by_parts, member, regrown};
use super::{frame::Frame, instance::Problem, steps::Steps};
use crate::base::error::{Result, fail};
use crate::base::figure::shown;
use crate::model::{Edges, Insets, ModuleId, NetId, Orientation, Pin, Placement, Rect, Shape, Stretch};
use crate::solver::constraints::{Channel, Cohesion, Constraint, Member};
use crate::solver::geometry::Bounds;
use crate::solver::tolerance::PROOF_OF_SUM;

/// What a unit of area is worth in the wires that would fill it, unless the options say.
const USUAL_AREA_PRICE: f64 = 0.25;
/// A soft module has this many times the length of sides that its own pins take, as some of it will be out of
/// reach.
const SIDE_ROOM: f64 = 1.15;
/// It also has this share of its area to spare, so that snapping leaves it what passes through.
const SPARE: f64 = 1e-6;

/// The unrotated module around the origin.
fn upright(shape: Shape) -> Placement {
    let (width, height) = shape.default_size();
    Placement { rect: Rect::new(-width / 2.0, -height / 2.0, width, height), orientation: Orientation::N }
}

fn host(id: ModuleId, frame: &Frame, problem: &Problem) -> Host {
    let module = &frame.design.modules()[id.index()];
    let follows = module.is_pad() && problem.open.is_some() && frame.options.value("pads_follow");
    let outline = frame.design.outline();
    let share = |x: f64, y: f64| [(x - outline.x) / outline.width, (y - outline.y) / outline.height];
    let place = |at: &Rect| match follows {
        true => Bounds { low: share(at.x, at.y), high: share(at.right(), at.top()) },
        false => frame.bounds(at),
    };
    let own = module.placement.filter(|_| module.is_pad() && module.stretches.is_empty()).map(|at| at.rect);
    let member = member(id.index(), frame, &problem.blocks);
    let required = || {
        member
            .block()
            .into_iter()
            .flat_map(|block| problem.constraints.of_block(block))
            .filter(|each| each.is_required())
    };
    let [aspects, own_aspects] = [frame.shape(id.index()), module.shape].map(|shape| match shape {
        Shape::Soft { min_aspect, max_aspect, .. } => [min_aspect, max_aspect],
        _ => [1.0; 2],
    });
    let shape = |orientation| match module.parts(orientation) {
        parts if parts.is_empty() => vec![Insets::default()],
        parts => parts
            .iter()
            .map(|part| part.map(|ends| ends.map(|length| length / frame.user_length(1.0))))
            .collect(),
    };
    Host {
        parts: by_parts(member.clone(), frame),
        shapes: Orientation::ALL.map(shape),
        places: module.stretches.iter().chain(&own).map(place).collect(),
        follows,
        pin_sides: module.pin_sides,
        feedthrough: module.feedthrough.filter(|_| module.polygon.is_none() && !module.is_pad()),
        area: module.shape.area() / frame.user_length(1.0).powi(2),
        aspects,
        own_aspects,
        copies: Vec::new(),
        walls: required().flat_map(Constraint::walls).map(|wall| Edges::of(wall.line)).collect(),
        joints: required()
            .filter(|each| each.kind.cohesion() != Cohesion::Loose)
            .map(|each| each.number)
            .collect(),
        member,
    }
}

/// `None` unless the design has buses to route.
pub(crate) fn lower_buses(frame: &Frame, problem: &Problem) -> Option<Arc<Buses>> {
    let (rules, design) = (frame.rules(), frame.design);
    let pitch = rules.wire_pitch?;
    let unit = frame.user_length(1.0);
    let legs = || {
        design.nets().zip((0..).map(NetId)).flat_map(|(net, id)| net.legs().map(move |ends| (id, net, ends)))
    };
    legs().next()?;
    let mut ids: Vec<ModuleId> =
        rules.solids().chain(legs().flat_map(|(.., ends)| ends.map(|end| end.module))).collect();
    ids.sort_unstable();
    ids.dedup();
    let number = |id: ModuleId| ids.partition_point(|&other| other < id);
    let mut hosts: Vec<Host> = ids.iter().map(|&id| host(id, frame, problem)).collect();
    let masters = rules.masters();
    for (&id, master) in &masters {
        let copies = masters.iter().filter(|(_, other)| *other == master).map(|(&copy, _)| number(copy));
        hosts[number(id)].copies = copies.collect();
        hosts[number(id)].feedthrough = None;
    }
    let end = |pin: Pin, wires: u32| {
        let at = upright(design.modules()[pin.module.index()].shape);
        let scaled = |given: Stretch| Stretch {
            level: given.level / unit,
            span: given.span.map(|end| end / unit),
            ..given
        };
        let given = rules.given_stretch(&pin, &at, f64::from(wires) * pitch).map(scaled);
        End { host: number(pin.module), offset: [pin.dx, pin.dy], given, shared: Vec::new() }
    };
    let mut places = BTreeMap::new();
    let mut lowered = Vec::new();
    for (id, net, ends) in legs() {
        places.extend([0, 1].map(|at| ((id, ends[1].module, ends[at].module), (lowered.len(), at))));
        let (ends, weight) = (ends.map(|pin| end(pin, net.wires)), frame.weights.of(net.weight));
        lowered.push(Leg { net: id, ends, wires: net.wires, weight });
    }
    for shared in rules.shared_ends() {
        let shared: Vec<(usize, usize)> = shared.iter().map(|end| places[end]).collect();
        shared.iter().for_each(|&(leg, at)| lowered[leg].ends[at].shared.clone_from(&shared));
    }
    let [weight, wires] = legs()
        .fold([0.0; 2], |[weight, wires], (_, net, _)| [weight + net.weight, wires + f64::from(net.wires)]);
    let wire_area = frame.options.auto::<f64>("wire_area").filter(|_| problem.open.is_some());
    let area_price = wire_area
        .map_or(USUAL_AREA_PRICE, |area| (pitch * wires / (area * weight)).min(1.0 / USUAL_AREA_PRICE));
    let mut is_sided = vec![false; problem.blocks.len()];
    let with_given = lowered
        .iter()
        .flat_map(|leg| &leg.ends)
        .filter(|end| end.given.is_some())
        .map(|end| &hosts[end.host]);
    let sided = hosts.iter().filter(|host| !host.pin_sides.is_all()).chain(with_given);
    sided.filter_map(|host| host.member.block()).for_each(|block| is_sided[block] = true);
    Some(Arc::new(Buses { pitch: pitch / unit, hosts, legs: lowered, is_sided, area_price }))
}

/// Fails if the pins of a module that cannot grow have no room on it.
pub(crate) fn refute_buses(buses: &Buses, frame: &Frame) -> Result<()> {
    let design = frame.design;
    let mut ends: Vec<(&End, &Leg)> =
        buses.legs.iter().flat_map(|leg| leg.ends.iter().map(move |end| (end, leg))).collect();
    ends.sort_by_key(|(end, _)| end.host);
    for ends in ends.chunk_by(|a, b| a.0.host == b.0.host) {
        let id = ModuleId(buses.hosts[ends[0].0.host].member.module as u32);
        let module = &design.modules()[id.index()];
        let (name, sides) = (&module.name, module.pin_sides.names());
        let mut given: Vec<(Stretch, &Leg)> =
            ends.iter().filter_map(|(end, leg)| Some((end.given?, *leg))).collect();
        let side = |stretch: &Stretch| (stretch.part, stretch.side as usize);
        given.sort_by(|a, b| side(&a.0).cmp(&side(&b.0)).then(a.0.span[0].total_cmp(&b.0.span[0])));
        for (at, (stretch, leg)) in given.iter().enumerate() {
            let (bus, place) =
                (design.describe_net(leg.net), format!("the {} side of '{name}'", stretch.side.name()));
            if stretch.span[1] - stretch.span[0] < buses.width(leg) - PROOF_OF_SUM {
                fail!(Infeasible, "{bus} has its pin on {place}, which is too short for its wires");
            }
            let is_in_way = |(next, _): &&(Stretch, _)| {
                side(next) == side(stretch) && next.span[0] < stretch.span[1] - PROOF_OF_SUM
            };
            if let Some((_, other)) = given.get(at + 1).filter(is_in_way) {
                fail!(
                    Infeasible,
                    "the pins of {bus} and of {} overlap on {place}",
                    design.describe_net(other.net)
                );
            }
        }
        let free: Vec<&Leg> =
            ends.iter().filter(|(end, _)| end.given.is_none()).map(|(_, leg)| *leg).collect();
        let needed = frame.user_length(free.iter().map(|leg| buses.width(leg)).sum());
        let at = module.placement.filter(|_| module.fixed).unwrap_or(upright(module.shape));
        let room: f64 = frame.rules().pin_rim(id, &at).iter().map(|side| side.span[1] - side.span[0]).sum();
        let can_grow = matches!(module.shape, Shape::Soft { .. }) && !module.fixed && room > 0.0;
        if !module.is_pad() && !can_grow && needed > room * (1.0 + PROOF_OF_SUM) {
            let buses: Vec<String> = free.iter().take(6).map(|leg| design.describe_net(leg.net)).collect();
            let (buses, [needed, room]) = (buses.join("; "), [needed, room].map(shown));
            fail!(
                Infeasible,
                "the sides of '{name}' that take pins ({sides}) are {room} long, \
                 and need {needed} for {buses}"
            );
        }
    }
    Ok(())
}

impl Buses {
    /// The areas that soft modules need for their own pins.
    pub fn least_needs(&self) -> Needs {
        let mut widths = vec![0.0; self.hosts.len()];
        self.legs.iter().for_each(|leg| leg.ends.iter().for_each(|end| widths[end.host] += self.width(leg)));
        let area = |(host, width): (&Host, f64)| {
            let aspect = 1f64.clamp(host.aspects[0], host.aspects[1]).sqrt();
            let sides: f64 = host.pin_sides.lines().map(|side| [aspect.recip(), aspect][side.axis()]).sum();
            if sides > 0.0 { ((SIDE_ROOM * width / sides).powi(2) - host.area).max(0.0) } else { 0.0 }
        };
        Needs { areas: self.hosts.iter().zip(widths).map(area).collect(), ..Needs::default() }
    }
}

/// The soft block with at least this area.
fn grown(block: &Block, area: f64, host: &Host) -> Block {
    // A least size is a length, so it leaves a larger block more of its aspects.
    let ([low, high], growth) = (host.aspects, area / block.area);
    let aspects = [
        host.own_aspects[0].clamp(low / growth.max(1.0), low),
        host.own_aspects[1].clamp(high, high * growth.max(1.0)),
    ];
    match regrown(block, area, SPARE).shape {
        _ if area <= block.area => *block,
        BlockShape::Stepped { site, steps } => {
            let cells = (area / (site[0] * site[1])).ceil();
            let steps = [false, true].map(|turned| {
                Steps::of_soft(cells, aspects, turned, site).unwrap_or(steps[usize::from(turned)])
            });
            Block { area: cells * site[0] * site[1], shape: BlockShape::Stepped { site, steps }, ..*block }
        }
        BlockShape::Soft { min_width, max_width } => {
            let [min_width, max_width] =
                [min_width * (aspects[0] / low).sqrt(), max_width * (aspects[1] / high).sqrt()];
            Block { area, shape: BlockShape::Soft { min_width, max_width }, ..*block }
        }
        BlockShape::Hard { .. } => *block,
    }
}

impl Problem {
    /// The problem whose soft blocks have the areas that routes need, and whose channels have their widths.
    pub fn needing(&self, buses: &Buses, needs: &Needs) -> Self {
        let mut areas = vec![0.0; self.blocks.len()];
        for (host, extra) in buses.hosts.iter().zip(&needs.areas).filter(|(_, extra)| **extra > 0.0) {
            host.member.block().inspect(|&block| areas[block] = (host.area + extra) * (1.0 + SPARE));
        }
        for set in self.constraints.equal_sets() {
            let blocks = || set.iter().filter_map(|member| member.block());
            let most = blocks().map(|block| areas[block]).fold(0.0, f64::max);
            // A member that cannot grow holds the others.
            let can_grow =
                set.iter().all(|member| member.block().is_some_and(|block| self.blocks[block].is_soft()));
            blocks().for_each(|block| areas[block] = if can_grow { most } else { 0.0 });
        }
        let mut blocks = self.blocks.clone();
        for (host, block) in buses.hosts.iter().filter_map(|host| Some((host, host.member.block()?))) {
            let larger = grown(&blocks[block], areas[block], host).confined(&self.outline);
            let is_soft = host.aspects[0] < host.aspects[1] || blocks[block].can_yield();
            blocks[block] = if is_soft && !larger.orientations.is_empty() { larger } else { blocks[block] };
        }
        let least = self.constraints.least_channel().unwrap_or(0.0);
        let first = self.constraints.all.last().map_or(0, |last| last.number + 1);
        let channel = |(number, (&(across, walls), &width)): (usize, (&(usize, [Wall; 2]), &f64))| {
            let member = |(wall, set): (Wall, u32)| {
                wall.map(|(host, part)| Member { set, ..buses.hosts[host].parts[part] })
            };
            let members: Vec<Member> = walls.into_iter().zip(0..).filter_map(member).collect();
            let width = if members.len() == 2 { width.max(least) } else { width };
            Constraint {
                number,
                kind: Arc::new(Channel { across, width: width / self.constraints.scale }),
                members,
                price: None,
            }
        };
        let channels =
            (first..).zip(&needs.channels).map(channel).filter(|each| each.blocks().next().is_some());
        let constraints = self.constraints.replaced(self.constraints.all.iter().cloned().chain(channels));
        Self { constraints, ..self.with_blocks(blocks) }
    }
}
