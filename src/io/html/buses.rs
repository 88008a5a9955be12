//! Routes, pins and channels for the page.

use serde_json::{Value, json};

use super::geometry::rect;
use crate::io::{drawn, subject::Subject};
use crate::model::{BusPin, Cut, Rect, Route};

fn route((route, bands): (&Route, Vec<Rect>)) -> Value {
    json!({
        "net": route.net.0, "to": route.to.0, "wires": route.wires, "length": route.length(),
        "bands": bands.into_iter().map(rect).collect::<Value>(),
    })
}

fn pin(BusPin { route, module, stretch }: &BusPin) -> Value {
    let ends = stretch.span.map(|along| stretch.point(along));
    let side = stretch.side.name();
    json!({"route": route, "module": module.0, "side": side, "span": stretch.span, "ends": ends})
}

fn channel(cut: &Cut) -> Value {
    json!({
        "rect": rect(cut.rect), "walls": cut.walls.map(|wall| wall.map(|id| id.0)),
        "room": cut.capacity(), "load": cut.load, "routes": cut.routes,
    })
}

pub(super) fn buses(subject: &Subject) -> Value {
    let drawn::Buses { bands, pins, channels } = drawn::buses(subject);
    json!({
        "routes": subject.design.routes().iter().zip(bands).map(route).collect::<Value>(),
        "pins": pins.iter().map(pin).collect::<Value>(),
        "channels": channels.iter().map(channel).collect::<Value>(),
    })
}
