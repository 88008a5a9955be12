//! Placing and checking designs.

use crate::Shell;

#[test]
fn the_example_is_placed_with_no_flags_and_no_warning() {
    let outcome = Shell::new().run("pef place soc.aux");
    assert_eq!((outcome.code, outcome.errors.as_str()), (Some(0), ""));
    assert!(
        outcome.out.starts_with("design      26 hard, 22 soft and 1 fixed modules, 37 pads"),
        "{}",
        outcome.out
    );
    assert!(outcome.out.ends_with("result      legal\n"));
}

#[test]
fn check_scores_a_result_as_place_did() {
    let shell = Shell::new();
    shell.succeed("pef place soc.aux --effort low --output out.pl --report placed.json --svg placed.svg");
    shell.succeed("pef check soc.aux out.pl --report checked.json --svg checked.svg");
    let [placed, checked] = ["placed.json", "checked.json"].map(|name| shell.json(name));
    assert!(placed["legal"] == true && placed["statistics"]["wirelength"].as_f64() > Some(0.0));
    assert_eq!(placed["wirelength"], checked["wirelength"]);
    assert_eq!(shell.text("placed.svg"), shell.text("checked.svg"));
}

#[test]
fn check_lists_what_is_wrong_and_fails() {
    let outcome = Shell::new().run("printf 'A 0 0\\nB 30 40\\n' >bad.pl; pef check course.block bad.pl");
    assert_eq!(outcome.code, Some(1));
    assert!(
        outcome.out.ends_with("not legal: 1 violation\n  'A' overlaps 'B' by 10 x 10\n"),
        "{}",
        outcome.out
    );
}

#[test]
fn every_option_is_a_flag_and_set_has_the_last_word() {
    let shell = Shell::new();
    let flags =
        pef::options().iter().map(|info| format!(" --{} {}", info.name.replace('_', "-"), info.default));
    shell.succeed(&format!("pef check mixed.aux --set seed=9 --report r.json{}", flags.collect::<String>()));
    assert_eq!(shell.json("r.json")["options"]["seed"], 9);
}

#[test]
fn verbose_prints_every_statistic_and_quiet_prints_nothing() {
    let shell = Shell::new();
    let out = shell.succeed("pef place course.block --verbose");
    assert!(pef::statistics().iter().all(|info| out.contains(info.name)), "{out}");
    assert_eq!(shell.succeed("pef place lab.hardblocks --whitespace 2 --halo 1 --quiet 2>&1"), "");
}

#[test]
fn a_saved_design_replays_and_flags_override_its_options() {
    let shell = Shell::new();
    shell.succeed(
        "pef place soc.aux --effort low --seed 4 --output first.pl --output saved.json
         pef place saved.json --output replay.pl
         pef check saved.json --seed 5 --report r.json",
    );
    assert_eq!(shell.text("first.pl"), shell.text("replay.pl"));
    let options = &shell.json("r.json")["options"];
    assert!(options["effort"] == "low" && options["seed"] == 5);
}

#[test]
fn a_given_placement_can_be_legalized_alone() {
    let shell = Shell::new();
    shell.fail("pef place course.block --flow legalize", 2, "module 'A' has no position");
    shell.succeed(
        "printf 'A 0 0\\nB 38 0\\n' >start.pl
         pef place course.block --placement start.pl --flow legalize --output out.pl
         pef check course.block out.pl
         pef place course.block --placement start.pl --flow incremental",
    );
}

#[test]
fn a_terminal_gets_a_progress_bar() {
    let out = Shell::new().succeed(
        r#""$ROOT"/make/need.sh script bsdutils >&2
           TERM=xterm script -qec 'stty cols 100; pef place soc.aux --effort low' /dev/null </dev/null"#,
    );
    assert!(out.contains("global") && out.contains('─'), "{out}");
}

#[test]
fn the_manual_s_commands_work() {
    let manual = include_str!("../../docs/cli.md");
    let samples: String =
        manual.split("```sh\n").skip(1).map(|rest| rest.split_once("```").unwrap().0).collect();
    let out = Shell::new().succeed(&format!("ln -s \"$ROOT\"/examples .\n{samples}"));
    assert_eq!(out.matches("result      legal").count(), samples.lines().count());
}

#[test]
fn fix_holds_the_modules_that_a_file_names_and_no_others() {
    let shell = Shell::new();
    shell.succeed("printf 'A 3 7\\n' >held.pl; pef place course.block --fix held.pl --output out.json");
    let modules = &shell.json("out.json")["modules"];
    assert!(modules[0]["fixed"] == true && modules[1]["fixed"].is_null());
    assert_eq!(modules[0]["placement"]["rect"].as_array().unwrap()[..2], [3.0, 7.0]);
}

#[test]
fn constraints_reach_the_result_the_report_the_picture_and_the_saved_design() {
    let shell = Shell::new();
    shell.succeed("pef place soc.aux -o free.pl");
    shell.succeed("pef place soc.aux --constraints soc.constraints -o kept.pl -o saved.json --svg kept.svg");
    assert!(shell.text("kept.svg").contains("<title>constraint 'soc.constraints:"));
    shell.succeed("pef check soc.aux kept.pl --constraints soc.constraints");
    shell.succeed("pef place saved.json -o again.pl; cmp kept.pl again.pl");
    assert_eq!(shell.run("pef check saved.json free.pl --report report.json").code, Some(1));
    let report = shell.json("report.json");
    assert!(
        report["violations"][0]["kind"] == "constraint"
            && report["unmet_preferences"][0]["constraint"].is_u64()
    );
    shell.fail(
        "echo 'abut: nobody' >bad; pef place soc.aux --constraints bad",
        2,
        "bad:1: no module matches 'nobody'",
    );
}

#[test]
fn a_page_is_recorded_and_compared_with_a_baseline() {
    let shell = Shell::new();
    shell.succeed("pef place soc.aux --effort low -o a.pl -o a.json");
    assert_eq!(shell.json("a.json")["options"]["record"], "false");
    for baseline in ["a.pl", "a.json"] {
        shell.succeed(&format!("pef place a.json --seed 2 --baseline {baseline} --html b.html -o b.json"));
        let (a, b) = (shell.json("a.json"), shell.json("b.json"));
        assert_eq!(
            (&b["options"]["record"], &b["baseline"][0]["placement"]),
            (&"true".into(), &a["modules"][0]["placement"])
        );
        assert!(shell.text("b.html").starts_with("<!doctype html>"));
    }
    shell.fail("pef place soc.aux --baseline a.pl", 2, "add --html");
    shell.fail(
        "pef place lab.hardblocks --baseline a.json -o c.html",
        2,
        "a.json: the baseline has a position for no",
    );
}

#[test]
fn a_def_is_checked_with_its_fixed_macros_and_saved_with_them_fixed() {
    let shell = Shell::new();
    shell.succeed(
        r#"cp "$ROOT"/examples/openroad/chip.* .; pef place chip.def --lef chip.lef --halo 2 -o out.def"#,
    );
    let summary = shell.succeed("pef check out.def --lef chip.lef -o saved.json");
    for line in ["cells       need a density", "routing     at most", "cut off", "cost", "result      legal"]
    {
        assert!(summary.contains(line), "{summary}");
    }
    assert!(shell.succeed("pef check saved.json").contains("6 fixed modules"));
    let crowded = shell.run("pef check out.def --lef chip.lef --halo 9 --halo-is-least");
    assert!(crowded.code == Some(1) && crowded.out.contains("halos of"), "{}", crowded.out);
}

#[test]
fn a_rerun_says_which_macros_it_has_placed() {
    let summary = Shell::new().succeed(
        r#"cp "$ROOT"/examples/openroad/chip.* .; pef place chip.def --lef chip.lef -o old.def -q
        sed 's|tile\\\[0\\\]/ram|fresh|g' chip.def >new.def
        pef place new.def --lef chip.lef --placement old.def --flow incremental"#,
    );
    assert!(summary.contains("moved       0 of 6 macros\nplaced      1 of 6 macros\n  fresh\n"), "{summary}");
}

#[test]
fn candidates_are_written_as_files_and_picked_by_number() {
    let shell = Shell::new();
    let summary = shell.succeed("pef place soc.aux --candidates 3 --candidate 1 -o out.pl -o out.json.gz");
    assert_eq!(summary.matches("\ncandidate ").count(), 3, "{summary}");
    shell.succeed("cmp out.pl out.1.pl; pef check soc.aux out.0.pl; pef check out.2.json.gz");
    shell.succeed("pef check out.json.gz --candidate 2 -o picked.pl; cmp picked.pl out.2.pl");
    assert_eq!(shell.run("cmp out.0.pl out.2.pl").code, Some(1));
}
