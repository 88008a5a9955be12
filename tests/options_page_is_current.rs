//! `docs/options.md` is made from the tables of options and statistics. `make options-page` rewrites it.

use std::fmt::Write;

const INTRODUCTION: &str = "\
# Options and statistics

<!-- Made from the tables in src/base by `make options-page`. -->

Every interface has the same options, and passes their values as text. On the command line `time_limit`
is `--time-limit 5` or `--set time_limit=5`. An option that acts on reading must be set before the
design is read. [Terms](terms.md) explains the words, and [Method](method.md) explains the stages.

| Option | Values | Default | Meaning |
|---|---|---|---|
";

const STATISTICS: &str = "
## Statistics

They describe the last successful run or evaluation, and are zero before it. `pef place` prints them with `--verbose`
and writes them with `--report`.

| Statistic | Meaning |
|---|---|
";

#[test]
fn the_committed_page_matches_the_tables() {
    let mut page = String::from(INTRODUCTION);
    for info in pef::options() {
        writeln!(page, "| `{}` | {} | `{}` | {} |", info.name, info.values(), info.default, info.help)
            .unwrap();
    }
    page += STATISTICS;
    for info in pef::statistics() {
        writeln!(page, "| `{}` | {} |", info.name, info.help).unwrap();
    }

    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/options.md");
    if std::env::var_os("PEF_WRITE_OPTIONS_PAGE").is_some() {
        std::fs::write(path, &page).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap() == page,
        "docs/options.md is stale: run `make options-page`"
    );
}
