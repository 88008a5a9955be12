//! Several results of one run.

use pef::{ErrorKind, Floorplan, Module};

use crate::support::crossed::Mix;
use crate::support::fixtures::{Warnings, connect, hard, plan_of};
use crate::support::legality::assert_legal;

fn chain(options: &[(&str, &str)]) -> Floorplan {
    let mut plan = plan_of(60.0, 60.0, hard(12, 10.0, 12.0));
    connect(&mut plan, (1..12).map(|index| (index - 1, index)));
    options.iter().for_each(|(name, value)| plan.set_option(name, value).unwrap());
    plan
}

fn all_chosen(plan: &Floorplan) -> Vec<Floorplan> {
    let chosen = |number| {
        let mut plan = plan.clone();
        plan.choose_candidate(number).unwrap();
        plan
    };
    (0..plan.candidate_count()).map(chosen).collect()
}

#[test]
fn candidates_are_legal_different_and_ranked() {
    let mut plan = chain(&[("candidates", "4")]);
    let before = plan.clone();
    plan.run(&mut ()).unwrap();
    let all = all_chosen(&plan);
    assert_eq!((all.len(), all[0].modules()), (4, plan.modules()));
    for (number, own) in all.iter().enumerate() {
        assert_legal(own, &before);
        assert_eq!(plan.candidate_statistic(number, "wirelength"), own.wirelength());
        assert_eq!(own.statistic("candidate"), Ok(number as f64));
        for better in &all[..number] {
            assert!(better.wirelength().unwrap() <= own.wirelength().unwrap() * (1.0 + 1e-9));
            assert!(own.modules().iter().zip(better.modules()).filter(|(a, b)| a != b).count() >= 3);
        }
    }
    let mut single = chain(&[]);
    single.run(&mut ()).unwrap();
    assert!(plan.wirelength().unwrap() <= single.wirelength().unwrap() * (1.0 + 1e-9));
}

#[test]
fn each_candidate_has_its_own_outline_and_keeps_the_constraints() {
    let mut plan = Mix::six_kinds(24, 0.4, 3).plant().planted;
    for (name, value) in [("candidates", "2"), ("smallest_outline", "true"), ("effort", "low")] {
        plan.set_option(name, value).unwrap();
    }
    plan.run(&mut ()).unwrap();
    let all = all_chosen(&plan);
    assert_ne!(all[0].outline(), all[1].outline());
    all.iter().for_each(|each| assert_eq!(each.violations(), []));
}

#[test]
fn a_saved_design_keeps_them_and_an_edit_drops_them() {
    let mut plan = chain(&[("candidates", "3")]);
    plan.run(&mut ()).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("saved.json");
    plan.write(&path, None).unwrap();
    let mut saved = Floorplan::default();
    saved.read_design(&path, &mut ()).unwrap();
    assert_eq!(saved.candidate_statistic(2, "wirelength"), plan.candidate_statistic(2, "wirelength"));
    assert_eq!(all_chosen(&saved)[2].modules(), all_chosen(&plan)[2].modules());

    assert_eq!(plan.choose_candidate(3).unwrap_err().kind(), ErrorKind::InvalidArgument);
    plan.add_module(Module::hard("late", 1.0, 1.0)).unwrap();
    assert_eq!(plan.candidate_count(), 0);
}

#[test]
fn a_design_with_one_floorplan_says_so() {
    let mut plan = plan_of(10.0, 10.0, hard(1, 10.0, 10.0));
    let mut warnings = Warnings::default();
    plan.set_option("candidates", "3").unwrap();
    plan.run(&mut warnings).unwrap();
    assert_eq!(
        (plan.candidate_count(), &warnings.0[..]),
        (1, &["only 1 of 3 candidates are really different".into()][..])
    );
}

#[test]
fn the_threads_do_not_change_them() {
    let [one, two] = ["1", "2"].map(|threads| {
        let mut plan = chain(&[("candidates", "3"), ("threads", threads)]);
        plan.run(&mut ()).unwrap();
        all_chosen(&plan).iter().map(|each| each.modules().to_vec()).collect::<Vec<_>>()
    });
    assert_eq!(one, two);
}
