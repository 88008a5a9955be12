//! Turns bytes into arguments: mostly sensible, now and then absurd.

use std::ffi::{CStr, c_char};
use std::ptr::null;

use pef::ffi::*;

/// Gives zeros once it is used up.
pub struct Input<'a>(pub &'a [u8]);

const ABSURD: [f64; 12] =
    [0.0, -0.0, -1.0, 1e-300, 1e-30, 1e-9, 1e9, 1e30, -1e30, f64::MAX, f64::INFINITY, f64::NAN];

impl Input<'_> {
    pub fn byte(&mut self) -> u8 {
        self.0.split_off_first().copied().unwrap_or(0)
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.byte() as usize % bound
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    /// `usual`, but once in 64 times one of `odd`.
    pub fn mostly<T: Copy>(&mut self, usual: T, odd: &[T]) -> T {
        if self.byte() < 252 { usual } else { self.pick(odd) }
    }

    pub fn number(&mut self, low: f64, high: f64) -> f64 {
        match self.byte() {
            step @ ..252 => low + (high - low) * f64::from(step) / 250.0,
            _ => self.pick(&ABSURD),
        }
    }

    pub fn id(&mut self, count: usize) -> u32 {
        let usual = self.below(count.max(1)) as u32;
        self.mostly(usual, &[count as u32, u32::MAX])
    }

    pub fn name(&mut self) -> *const c_char {
        const NAMES: [&CStr; 8] = [c"", c"a", c"m1", c"m2", c"two words", c"<\"$[\\&", c"caf\u{e9}", c"\xff"];
        NAMES.get(self.below(32)).map_or(null(), |name| name.as_ptr())
    }

    pub fn rect(&mut self, least: f64, most: f64) -> pef_rect {
        let (x, y) = (self.number(-10.0, 40.0), self.number(-10.0, 40.0));
        pef_rect { x, y, width: self.number(least, most), height: self.number(least, most) }
    }

    pub fn placement(&mut self) -> pef_placement {
        let (pef_rect { x, y, width, height }, orientation) = (self.rect(1.0, 30.0), self.id(8));
        pef_placement { x, y, width, height, orientation }
    }

    pub fn module(&mut self) -> pef_module {
        let size = size_of::<pef_module>() as u32;
        let mut module = pef_module {
            struct_size: self.mostly(size, &[0, 8, size - 8, u32::MAX]),
            shape: self.id(3),
            name: self.name(),
            width: self.number(1.0, 30.0),
            height: self.number(1.0, 30.0),
            area: self.number(1.0, 600.0),
            min_aspect: self.number(0.2, 1.0),
            max_aspect: self.number(1.0, 5.0),
            orientations: self.id(256),
            flags: self.pick(&[0, 0, 0, 1, 1, 1, 1, 3, 3, 2, 4]),
            placement: self.placement(),
            ..Default::default()
        };
        match self.below(8) {
            1 => module.fence = self.rect(10.0, 100.0),
            2 => {
                module.halo =
                    pef_halo { left: self.number(0.0, 3.0), top: self.number(0.0, 3.0), ..module.halo }
            }
            _ => {}
        }
        module
    }

    pub fn pins(&mut self, modules: usize) -> Vec<pef_pin> {
        (0..self.below(7))
            .map(|_| pef_pin {
                module: self.id(modules),
                dx: self.number(-0.5, 0.5),
                dy: self.number(-0.5, 0.5),
            })
            .collect()
    }

    /// Between them these suit every kind of option, and none makes a run slow.
    pub fn option_value(&mut self) -> *const c_char {
        const VALUES: [&CStr; 15] = [
            c"0", c"1", c"2", c"8", c"0.25", c"1e-9", c"-1", c"nan", c"", c"auto", c"90x70", c"low",
            c"paper", c"lse", c"exact",
        ];
        self.pick(&VALUES).as_ptr()
    }
}
