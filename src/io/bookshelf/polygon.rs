//! The corners of a `hardrectilinear` block, which may run over several lines.

use super::rows::{Place, Row};
use crate::base::error::{Error, Result};
use crate::base::limits::MAX_CORNERS;
use crate::io::warnings::Warnings;
use crate::model::{self, Module};

pub(super) struct Polygon<'a> {
    pub place: Place<'a>,
    name: &'a str,
    declared: u64,
    corners: Vec<[f64; 2]>,
}

impl<'a> Polygon<'a> {
    pub fn open(name: &'a str, row: &mut Row<'a>) -> Result<Self> {
        Ok(Self {
            place: row.place,
            name,
            declared: row.count("the number of corners")?,
            corners: Vec::new(),
        })
    }

    /// Takes the corners on this line, and tells whether that was all of them.
    pub fn read_corners(&mut self, row: &mut Row<'_>) -> Result<bool> {
        while row.at_number() {
            self.corners.push([row.number("a corner's x")?, row.number("a corner's y")?]);
        }
        if self.corners.len() > MAX_CORNERS {
            return Err(row.place.past_limit(MAX_CORNERS, "corners of a block"));
        }
        let complete = self.corners.len() as u64 >= self.declared;
        match row.peek() {
            Some(word) if !complete => Err(row.expected("a corner", Some(word))),
            _ => Ok(complete),
        }
    }

    pub fn miscounted(&self) -> Error {
        let Self { name, declared, corners, .. } = self;
        self.place.error(format_args!("'{name}' declares {declared} corners and lists {}", corners.len()))
    }

    /// Corners that are no rectilinear polygon give the box around them.
    pub fn close(&self, warnings: &mut Warnings) -> Result<Module> {
        let Self { place, name, declared, ref corners } = *self;
        if corners.len() as u64 != declared {
            return Err(self.miscounted());
        }
        if declared < 4 {
            return Err(place.error(format_args!("'{name}' has {declared} corners; a block has at least 4")));
        }
        let bounds = [0, 1].map(|axis| {
            let values = corners.iter().map(|corner| corner[axis]);
            [values.clone().fold(f64::MAX, f64::min), values.fold(f64::MIN, f64::max)]
        });
        let [width, height] = bounds.map(|[low, high]| high - low);
        let has_box_corners = corners.len() == 4
            && bounds[0].iter().all(|&x| bounds[1].iter().all(|&y| corners.contains(&[x, y])));
        let on_box = |[x, y]: &[f64; 2]| bounds[0].contains(x) || bounds[1].contains(y);
        if has_box_corners && corners.iter().all(on_box) {
            return Ok(Module::hard(name, width, height));
        }
        match model::Polygon::new(&corners.iter().map(|&[x, y]| (x, y)).collect::<Vec<_>>()) {
            Ok(polygon) => Ok(Module::rectilinear(name, polygon)),
            Err(error) => {
                let cause =
                    format_args!("'{name}' is placed by its bounding box, {width} x {height}: {error}");
                warnings.add("polygon", place, cause);
                Ok(Module::hard(name, width, height))
            }
        }
    }
}
