//! Bad arguments, hopeless designs, huge files, full disks, kills and closed pipes.

use std::process::{Command, Stdio};

use crate::Shell;

#[test]
fn a_mistake_gets_its_cause_and_a_status_and_leaves_the_old_output() {
    let shell = Shell::new();
    shell.succeed("echo old >out.pl");
    for (arguments, code, message) in [
        ("none.aux", 2, "cannot read none.aux"),
        ("soc.aux --whitespace -1", 2, "option 'whitespace' cannot be '-1'"),
        ("soc.aux --set sead=1", 2, "there is no option 'sead'"),
        ("soc.aux --set seed", 2, "--set takes NAME=VALUE"),
        ("soc.aux --output out.txt", 2, "cannot tell the format of out.txt"),
        ("soc.aux --output out.guide", 2, "there are no routes for out.guide"),
        ("soc.aux --svg none/out.svg", 2, "its folder does not exist"),
        ("soc.aux --report out.pl", 2, "out.pl is named for two outputs"),
        ("course.block --outline 20x900", 1, "'A'"),
    ] {
        shell.fail(&format!("pef place --output out.pl {arguments}"), code, message);
        assert_eq!(shell.text("out.pl"), "old\n");
    }
}

#[test]
fn an_output_that_is_bound_to_be_refused_is_refused_before_the_run() {
    let shell = Shell::new();
    let files = shell.succeed(
        r#"cp "$ROOT"/examples/openroad/chip.lef "$ROOT"/examples/openroad/chip.def .
         pef check chip.def --lef chip.lef --halo 2 --output chip.json >/dev/null || test $? = 1
         pef check soc.aux --output soc.json >/dev/null || test $? = 1
         sed 's/"name":"/"name":"a /' soc.json >blanks.json
         mkdir folder.pl taken.nets; ln -s loop.pl loop.pl; ln -s none/out.pl dangling.pl
         ls -A"#,
    );
    let long_name = format!("soc.aux --output {}.pl", "n".repeat(300));
    for (arguments, message) in [
        ("soc.aux --constraints soc.constraints --output out.aux", "Bookshelf cannot hold constraint"),
        ("chip.json --output out.aux", "cannot hold the halo or fence"),
        ("chip.json --output out.def", "does not hold its DEF's text"),
        ("blanks.json --output out.def", "DEF cannot hold the name"),
        ("chip.json --output out.lef", "is for a plan of blocks"),
        ("soc.json --output out --format librelane", "needs a design that was read from DEF"),
        ("blanks.json --output out.pl", "cannot hold the name"),
        ("blanks.json --output out.aux", "cannot hold the name"),
        ("soc.aux --output folder.pl", "cannot write folder.pl: Is a directory"),
        ("soc.aux --output taken.aux", "cannot write taken.nets: Is a directory"),
        ("soc.aux --svg pictures/", "cannot write pictures/"),
        ("soc.aux --output loop.pl", "cannot write loop.pl"),
        ("soc.aux --output dangling.pl", "cannot write dangling.pl"),
        (&long_name, "File name too long"),
    ] {
        // The run would fail with the status 1, as no module fits this site.
        shell.fail(&format!("pef place --site 1e6x1e6 --report report.json {arguments}"), 2, message);
        assert_eq!(shell.succeed("ls -A"), files, "{arguments}");
    }
}

#[test]
fn a_failed_run_says_which_files_are_old() {
    let outcome =
        Shell::new().run("echo old >a.html; pef place course.block --outline 20x900 --html a.html -o b.pl");
    assert!(outcome.errors.contains("a.html was not written") && !outcome.errors.contains("b.pl"));
}

#[test]
fn a_failed_run_blames_only_the_modules_that_overlap() {
    let shell = Shell::new();
    shell.succeed(
        r"printf '%s\n' 'Outline: 100 40' 'cpu 55 22' 'gpu 42 21' 'ram 35 17' 'rom 38 17' 'pll 25 20' >tight.block
          printf '%s\n' 'NetDegree: 2' cpu ram >tight.nets",
    );
    for seed in 1..4 {
        let errors =
            shell.run(&format!("pef place tight.block --keep-failed --seed {seed} --report r.json")).errors;
        let violations = shell.json("r.json")["violations"].take();
        assert_eq!(violations.as_array().unwrap().len(), 1, "{violations}");
        assert!(errors.contains(violations[0]["message"].as_str().unwrap()), "{errors}");
        assert!(errors.contains("found: 'gpu' and 'pll' could not"), "{errors}");
    }
}

#[test]
fn the_check_of_an_output_does_not_end_a_named_pipe() {
    let script =
        "mkfifo pipe.pl; cat pipe.pl & timeout 60 pef place mixed.aux --quiet --output pipe.pl; wait";
    assert!(Shell::new().succeed(script).starts_with("UCLA pl 1.0"));
}

#[test]
fn a_full_disk_leaves_the_old_file_and_no_other() {
    let shell = Shell::new();
    let files = shell.succeed("echo old >out.svg; ls -A");
    shell.fail(
        "trap '' XFSZ; ulimit -f 1; pef check mixed.aux --svg out.svg",
        2,
        "cannot write out.svg: File too large",
    );
    assert_eq!((shell.text("out.svg"), shell.succeed("ls -A")), ("old\n".into(), files));
    shell.fail("pef check mixed.aux >/dev/full", 2, "cannot print the summary: No space left");
}

#[test]
fn a_kill_in_the_middle_of_a_write_leaves_the_old_file() {
    let shell = Shell::new();
    let outcome =
        shell.run("echo old >out.svg; ulimit -c 0; ulimit -f 1; exec pef check mixed.aux --svg out.svg");
    assert_eq!((outcome.code, shell.text("out.svg")), (None, "old\n".into()));
}

#[test]
fn an_option_warns_of_having_no_effect_where_its_help_says_so() {
    let shell = Shell::new();
    shell.run(r#"cp "$ROOT"/examples/openroad/chip.* .; pef check soc.aux --output soc.json"#);
    let setting = |info: &pef::OptionInfo| match info.kind {
        pef::OptionKind::Bool => format!("--set {}={}", info.name, info.default == "false"),
        pef::OptionKind::Choice(words) => format!("--set {}={}", info.name, words[words.len() - 1]),
        pef::OptionKind::Size => format!("--set {}=9000x9000", info.name),
        pef::OptionKind::Integer { .. } => format!("--set {}=5", info.name),
        pef::OptionKind::Real { max, .. } => format!("--set {}={}", info.name, max.min(3.0)),
        pef::OptionKind::Names => format!("--set {}=5", info.name),
        _ => unreachable!("there are six kinds"),
    };
    let settings = pef::options().iter().map(setting).collect::<Vec<_>>().join(" ");
    for (design, format) in
        [("soc.aux", "Bookshelf"), ("chip.def --lef chip.lef", "DEF"), ("soc.json", "saved")]
    {
        let errors = shell.run(&format!("pef check {design} --verbose {settings}")).errors;
        for info in pef::options() {
            let formats = info.help.strip_prefix("On reading ").and_then(|rest| rest.split_once(':'));
            let is_idle = formats.is_some_and(|(formats, _)| !formats.contains(format));
            let warning = format!("option '{}' has no effect on a {format} design", info.name);
            assert_eq!(errors.contains(&warning), is_idle, "{warning}: {errors}");
        }
    }
}

#[test]
fn a_closed_pipe_is_no_panic() {
    let design = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/files/data/mixed.aux");
    for (arguments, code) in [(&["--halo", "1"][..], 0), (&["--help"], 0), (&["--svg", "/dev/stdout"], 2)] {
        let closed = || Stdio::from(std::io::pipe().unwrap().1);
        let mut command = Command::new(env!("CARGO_BIN_EXE_pef"));
        let status =
            command.args(["check", design]).args(arguments).stdout(closed()).stderr(closed()).status();
        assert_eq!(status.unwrap().code(), Some(code), "{arguments:?}");
    }
}

#[test]
fn standard_output_is_appended_to_rather_than_replaced() {
    let out = Shell::new().succeed("echo old >log; pef check mixed.aux --report /dev/stdout >>log; cat log");
    assert!(out.starts_with("old\n{") && out.ends_with("}\n"), "{out}");
}

#[test]
fn huge_and_endless_files_are_refused_under_a_cap_on_memory_and_time() {
    let shell = Shell::new();
    shell.succeed(
        "truncate -s 3G huge.aux
         ln -s /dev/zero endless.aux
         yes '' | head -c 1000000 | gzip >bomb.aux.gz
         for _ in $(seq 12); do cat bomb.aux.gz bomb.aux.gz >twice; mv twice bomb.aux.gz; done",
    );
    for (design, message) in
        [("huge.aux", "2 GiB or more"), ("endless.aux", "not text"), ("bomb.aux.gz", "out of memory")]
    {
        shell.fail(&format!("ulimit -v 300000; ulimit -t 30; pef check {design}"), 2, message);
    }
}

#[test]
fn control_characters_of_a_file_do_not_reach_the_terminal() {
    Shell::new().fail(
        r"printf 'A\302\233[2J 0 0\n' >bad.pl; pef check course.block bad.pl",
        2,
        "'A\u{fffd}[2J'",
    );
}

#[test]
fn the_command_alone_says_that_it_has_no_other_parts() {
    let shell = Shell::new();
    shell.fail(
        "mkdir bin; cp \"$(command -v pef)\" bin; bin/pef where tcl",
        2,
        "bin/pef is the command alone",
    );
    shell.fail("pef where hook", 2, "possible values: prefix, include, lib");
}
