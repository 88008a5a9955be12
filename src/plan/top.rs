//! The top level as DEF, and the statements that the floorplans of blocks have too.

use super::hand_off::{HandOff, Instance, Port, TOP, TopNet, corners};
use super::names::Identifiers;
use crate::io::output::put;
use crate::model::{Constraint, ConstraintKind, DbuPoint, DbuRect, Halo, ModuleId};

/// A section with the number of its items, unless it has none.
pub(super) fn put_section(def: &mut String, name: &str, items: impl IntoIterator<Item = String>) {
    let items: Vec<String> = items.into_iter().collect();
    if !items.is_empty() {
        put!(def, "{name} {} ;", items.len());
        items.iter().for_each(|item| put!(def, "  - {item} ;"));
        put!(def, "END {name}");
    }
}

impl HandOff<'_> {
    /// All up to the rows and the tracks. `track` gives a point at which each layer has one.
    pub(super) fn floor(
        &self,
        name: &str,
        [die, core]: [&DbuRect; 2],
        track: impl Fn(i64) -> DbuPoint,
    ) -> String {
        let technology = self.technology;
        let mut def = format!("VERSION 5.8 ;\nDIVIDERCHAR \"/\" ;\nBUSBITCHARS \"[]\" ;\nDESIGN {name} ;\n");
        put!(&mut def, "UNITS DISTANCE MICRONS {} ;\nDIEAREA {} ;", technology.units, corners(die));
        if let Some((site, [width, height])) = &technology.site {
            let columns = core.size()[0] / width;
            for row in (0..core.size()[1] / height).filter(|_| columns > 0) {
                let (x, y, orientation) =
                    (core.low[0], core.low[1] + row * height, ["N", "FS"][row as usize % 2]);
                put!(
                    &mut def,
                    "ROW ROW_{row} {site} {x} {y} {orientation} DO {columns} BY 1 STEP {width} 0 ;"
                );
            }
        }
        for (layer, k) in technology.layers.iter().flat_map(|layer| [(layer, 0), (layer, 1)]) {
            let first =
                die.low[k] + (track(layer.offset(technology.grid))[k] - die.low[k]).rem_euclid(layer.pitch);
            let count = (die.high[k] - first - layer.width / 2) / layer.pitch + 1;
            put!(
                &mut def,
                "TRACKS {} {first} DO {count} STEP {} LAYER {} ;",
                ["X", "Y"][k],
                layer.pitch,
                layer.name
            );
        }
        def
    }

    pub(super) fn put_pins(&self, def: &mut String, ports: &[Port]) {
        let pin = |Port { name, net, shape, layer }: &Port| {
            let own = DbuRect::at([0; 2], shape.size());
            let metal = layer
                .map(|layer| format!(" + LAYER {} {}", self.technology.layers[layer].name, corners(&own)));
            let [x, y] = shape.low;
            format!(
                "{name} + NET {net} + DIRECTION INOUT + USE SIGNAL{} + FIXED ( {x} {y} ) N",
                metal.unwrap_or_default()
            )
        };
        put_section(def, "PINS", ports.iter().map(pin));
    }

    pub fn render_def(&self) -> String {
        let Self { technology, die, .. } = self;
        let design = self.rules.design;
        let mut def = self.floor(TOP, [die; 2], |offset| die.low.map(|low| low + offset));
        let mut identifiers = Identifiers::default();
        let groups = design
            .constraints()
            .iter()
            .filter(|each| each.kind == ConstraintKind::Group && each.weight.is_none());
        let groups: Vec<_> = groups
            .filter_map(|group| {
                Some((identifiers.like("group"), technology.whole(&design.region(group)?), group))
            })
            .collect();
        put_section(
            &mut def,
            "REGIONS",
            groups.iter().map(|(name, region, _)| format!("{name} {} + TYPE FENCE", corners(region))),
        );
        let component = |(id, instance): (&ModuleId, &Instance)| {
            let Instance { name, master, corner: [x, y], orientation } = instance;
            let Halo { left, bottom, right, top } = design.modules()[id.index()].halo;
            let margins = [left, bottom, right, top].map(|margin| technology.nearest(margin));
            let halo = (margins != [0; 4])
                .then(|| format!(" + HALO {}", margins.map(|margin| margin.to_string()).join(" ")));
            format!(
                "{name} {} + FIXED ( {x} {y} ) {}{}",
                self.masters[*master].name,
                orientation.name(),
                halo.unwrap_or_default()
            )
        };
        put_section(&mut def, "COMPONENTS", self.instances.iter().map(component));
        self.put_pins(&mut def, &self.ports);
        let blockages = design.blockages().iter().filter_map(|rect| rect.intersection(&design.outline()));
        put_section(
            &mut def,
            "BLOCKAGES",
            blockages.map(|rect| format!("PLACEMENT RECT {}", corners(&technology.whole(&rect)))),
        );
        let net = |net: &TopNet| {
            let owner = |module: &Option<ModuleId>| module.map_or("PIN", |id| &self.instances[&id].name);
            let pins: String =
                net.pins.iter().map(|(module, pin)| format!(" ( {} {pin} )", owner(module))).collect();
            format!("{}{pins} + USE SIGNAL", net.name)
        };
        put_section(&mut def, "NETS", self.nets.iter().map(net));
        let group = |(name, _, group): &(String, _, &Constraint)| {
            let members: Vec<&str> =
                group.modules.iter().map(|id| self.instances[id].name.as_str()).collect();
            format!("{name} {} + REGION {name}", members.join(" "))
        };
        put_section(&mut def, "GROUPS", groups.iter().map(group));
        def + "END DESIGN\n"
    }
}
