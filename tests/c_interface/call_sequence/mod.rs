//! Plays bytes as a sequence of C calls; the fuzz target `c_calls` shares it. No call may report an
//! internal fault, a failed call changes nothing and says why, and a successful run is legal.

mod input;

use std::ffi::{CStr, CString, c_void};
use std::ptr::{null, null_mut};

use input::Input;
use pef::ffi::*;

type Plan = *mut pef_floorplan;

unsafe fn count(
    counter: unsafe extern "C" fn(*const pef_floorplan, *mut usize) -> pef_status,
    plan: Plan,
) -> usize {
    let mut count = 0;
    // SAFETY: the handle is alive, and every other pointer is null or to a live value.
    assert_eq!(unsafe { counter(plan, &mut count) }, PEF_OK);
    count
}

fn option_name(index: usize) -> *const std::ffi::c_char {
    let mut info = pef_option_info { struct_size: size_of::<pef_option_info>() as u32, ..Default::default() };
    // SAFETY: the handle is alive, and every other pointer is null or to a live value.
    assert_eq!(unsafe { pef_get_option_info(index, &mut info) }, PEF_OK);
    info.name
}

unsafe fn get_module(plan: Plan, id: u32) -> pef_module {
    let mut module = pef_module { struct_size: size_of::<pef_module>() as u32, ..Default::default() };
    // SAFETY: the handle is alive, and every other pointer is null or to a live value.
    unsafe { pef_get_module(plan, id, &mut module) };
    module
}

/// All that a caller can see. Equal texts from one handle have one address, so pointers compare.
#[derive(Debug, Default, PartialEq)]
struct Snapshot {
    rects: Vec<pef_rect>,
    modules: Vec<pef_module>,
    nets: Vec<(pef_net, Vec<pef_pin>)>,
    options: Vec<*const std::ffi::c_char>,
}

unsafe fn snapshot(plan: Plan) -> Snapshot {
    // SAFETY: the handle is alive, and every other pointer is null or to a live value.
    unsafe {
        let mut rects = vec![pef_rect::default(); 1 + count(pef_count_blockages, plan)];
        assert_eq!(pef_get_outline(plan, &mut rects[0]), PEF_OK);
        assert_eq!(pef_get_blockages(plan, rects[1..].as_mut_ptr(), rects.len() - 1), PEF_OK);
        let net = |id| {
            let mut net = pef_net { struct_size: size_of::<pef_net>() as u32, ..Default::default() };
            assert_eq!(pef_get_net(plan, id, &mut net), PEF_OK);
            let mut pins = vec![pef_pin::default(); net.pin_count as usize];
            assert_eq!(pef_get_pins(plan, id, pins.as_mut_ptr(), pins.len()), PEF_OK);
            (net, pins)
        };
        let option = |index| {
            let mut value = null();
            assert_eq!(pef_get_option(plan, option_name(index), &mut value), PEF_OK);
            value
        };
        Snapshot {
            rects,
            modules: (0..count(pef_count_modules, plan) as u32).map(|id| get_module(plan, id)).collect(),
            nets: (0..count(pef_count_nets, plan) as u32).map(net).collect(),
            options: (0..pef_count_options()).map(option).collect(),
        }
    }
}

unsafe fn edit(plan: Plan, input: &mut Input<'_>) -> pef_status {
    // SAFETY: the handle is alive, and every other pointer is null or to a live value.
    unsafe {
        let (modules, nets) = (count(pef_count_modules, plan), count(pef_count_nets, plan));
        match input.below(20) {
            0..4 => pef_add_module(plan, &input.module(), null_mut()),
            4 => pef_add_modules(plan, [input.module(), input.module()].as_ptr(), input.below(3), &mut 0),
            5..8 => {
                let pins = input.pins(modules);
                pef_add_net(plan, input.name(), input.number(0.0, 4.0), pins.as_ptr(), pins.len(), &mut 0)
            }
            8 => {
                let (names, pins) = ([input.name(), input.name()], input.pins(modules));
                let starts =
                    [0, input.below(4), pins.len()].map(|start| input.mostly(start, &[1, usize::MAX]));
                pef_add_nets(
                    plan,
                    names.as_ptr(),
                    null(),
                    starts.as_ptr(),
                    2,
                    pins.as_ptr(),
                    pins.len(),
                    &mut 0,
                )
            }
            9 => pef_set_module(plan, input.id(modules), &input.module()),
            10 => {
                let id = input.id(modules);
                let mut module = get_module(plan, id);
                match input.below(3) {
                    0 => module.flags ^= PEF_MODULE_FIXED,
                    1 => module.placement = input.placement(),
                    _ => (module.width, module.area) = (input.number(1.0, 30.0), input.number(1.0, 600.0)),
                }
                pef_set_module(plan, id, &module)
            }
            11 => pef_set_net_weight(plan, input.id(nets), input.number(0.0, 4.0)),
            12 => pef_add_blockage(plan, &input.rect(1.0, 30.0)),
            13 => pef_set_outline(plan, &input.rect(20.0, 120.0)),
            14 => pef_remove_modules(plan, [input.id(modules), input.id(modules)].as_ptr(), input.below(3)),
            15 => pef_remove_nets(plan, [input.id(nets), input.id(nets)].as_ptr(), input.below(3)),
            16 => pef_remove_blockages(plan, &input.id(2), 1),
            17 => {
                let pins = input.pins(modules);
                pef_set_pins(plan, input.id(nets), pins.as_ptr(), pins.len())
            }
            _ => pef_set_option(plan, option_name(input.below(pef_count_options())), input.option_value()),
        }
    }
}

unsafe extern "C" fn meddle_and_cancel(_: *const pef_progress, plan: *mut c_void) -> i32 {
    let plan: Plan = plan.cast();
    // SAFETY: the handle is alive, and every other pointer is null or to a live value.
    unsafe {
        snapshot(plan);
        assert_eq!(pef_add_net(plan, null(), 1.0, null(), 0, null_mut()), PEF_ERROR_WRONG_ORDER);
    }
    1
}

unsafe fn run(plan: Plan, input: &mut Input<'_>) -> pef_status {
    // SAFETY: the handle is alive, and every other pointer is null or to a live value.
    unsafe {
        let callback: pef_progress_callback =
            if input.below(8) == 7 { Some(meddle_and_cancel) } else { None };
        assert_eq!(pef_set_progress_callback(plan, callback, plan.cast()), PEF_OK);
        let flow = input.below(4);
        let status = [pef_run_global, pef_legalize, pef_run, pef_run_incremental][flow](plan);
        if status == PEF_OK {
            let mut wirelength = f64::NAN;
            assert_eq!(pef_get_wirelength(plan, &mut wirelength), PEF_OK);
            assert!(wirelength.is_finite());
            assert!(flow == 0 || count(pef_count_violations, plan) == 0, "an illegal result is a success");
        }
        status
    }
}

unsafe fn query(plan: Plan, input: &mut Input<'_>) -> pef_status {
    let mut positions = vec![pef_placement::default(); input.below(16)];
    let mut violation =
        pef_violation { struct_size: size_of::<pef_violation>() as u32, ..Default::default() };
    // SAFETY: the handle is alive, and every other pointer is null or to a live value.
    unsafe {
        match input.below(5) {
            0 => pef_get_positions(plan, positions.as_mut_ptr(), positions.len()),
            1 => pef_get_violation(plan, input.below(4), &mut violation),
            2 => pef_find_module(plan, input.name(), &mut 0),
            3 => pef_find_net(plan, input.name(), &mut 0),
            _ => pef_get_statistic(plan, input.name(), &mut 0.0),
        }
    }
}

unsafe fn file(plan: Plan, input: &mut Input<'_>, folder: &std::path::Path) -> pef_status {
    let path = folder.join(input.pick(&["d.json", "d.json", "d.pl", "d.aux", "d.svg", "d.def"]));
    let path = CString::new(path.into_os_string().into_encoded_bytes()).unwrap();
    // SAFETY: the handle is alive, and every other pointer is null or to a live value.
    unsafe {
        match input.below(4) {
            0 => pef_read_design(plan, path.as_ptr()),
            1 => pef_read_placement(plan, path.as_ptr()),
            _ => pef_write(plan, path.as_ptr(), input.mostly(c"", &[c"report", c"librelane", c"x"]).as_ptr()),
        }
    }
}

pub fn play(bytes: &[u8]) {
    let (mut input, mut plan, folder) = (Input(bytes), null_mut(), tempfile::tempdir().unwrap());
    // SAFETY: the handle is alive, and every other pointer is null or to a live value.
    unsafe {
        if pef_create(&input.rect(40.0, 120.0), &mut plan) != PEF_OK {
            return assert!(plan.is_null());
        }
        while !input.0.is_empty() {
            let before = snapshot(plan);
            let status = match input.below(16) {
                0..12 => edit(plan, &mut input),
                12 | 13 => run(plan, &mut input),
                14 => query(plan, &mut input),
                _ => file(plan, &mut input, folder.path()),
            };
            if status != PEF_OK {
                let message = CStr::from_ptr(pef_last_error(plan));
                assert!(
                    status != PEF_ERROR_INTERNAL && !message.is_empty(),
                    "{status}: {message:?} on {before:?}"
                );
                let mut keeps = null();
                assert_eq!(pef_get_option(plan, c"keep_failed".as_ptr(), &mut keeps), PEF_OK);
                if status == PEF_ERROR_NO_LEGAL_RESULT && CStr::from_ptr(keeps) == c"true" {
                    continue;
                }
                assert_eq!(snapshot(plan), before, "a failed call made a change: {message:?}");
            }
        }
        pef_destroy(plan);
    }
}
