//! The techniques for slow goals, and what is said when they do not suffice.

use crate::program::{endless, project, s2s};

#[test]
fn claims_near_the_edge_of_each_technique_hold_whoever_wins_the_race() {
    let claims = project("tests/suite/claims");
    s2s(&["check", &claims]).exits(0);
    // With the last seed, every complement is pruned.
    for seed in ["1", "2", "3", "34", "20"] {
        s2s(&["check", "--lower-thresholds", seed, &claims]).exits(0);
    }
}

#[test]
fn one_job_gives_the_witnesses_of_two() {
    let claims = project("tests/suite/claims/trees.s2s");
    for seed in ["1", "5", "34"] {
        let [one, two] =
            ["1", "2"].map(|jobs| s2s(&["check", "--json", "--jobs", jobs, "--lower-thresholds", seed, &claims]));
        assert!(one.column("counterexample").iter().any(|witness| witness != "null"));
        for key in ["verdict", "engine", "example", "counterexample"] {
            assert_eq!(one.column(key), two.column(key), "{key} with seed {seed}");
        }
    }
}

#[test]
fn a_set_inside_a_finite_one_gets_the_finite_engine() {
    let engine = |text: &str| s2s(&["check", "--json", "-e", text]).exits(0).column("engine");
    let claim =
        |bound| format!("all1 y: all2 X: (all1 x: x in X => {bound}) => (empty(X) | ex1 x: x in X & x.0 notin X);");
    assert_eq!(engine(&claim("x <= y")), ["finite"]);
    assert_ne!(engine(&claim("y <= x")), ["finite"]);
}

#[test]
fn an_intersection_of_eight_g_delta_sets_needs_no_guesses() {
    let sets: Vec<String> = (0..8).map(|number| format!("A{number}")).collect();
    let all: Vec<String> = sets.iter().map(|set| format!("recurs(P, {set})")).collect();
    let text = format!(
        "use paths; pred recurs(var2 P, A) = all1 x in P: ex1 y in P: x < y & y in A;
         theorem t: all2 {}: ex2 C: all2 P: path(P) => (recurs(P, C) <=> {});",
        sets.join(", "),
        all.join(" & ")
    );
    s2s(&["check", "--memory", "300M", "-e", &text]).exits(0);
}

#[test]
fn an_unknown_goal_names_the_construction_that_was_cut_off() {
    let text = format!("{};", endless());
    let run = s2s(&["check", "--json", "--timeout", "1", "-e", &text]).exits(3);
    let cut_off = &run.json()[0]["cut_off"];
    assert!(cut_off["construction"].is_string() && cut_off["advice"].is_string(), "{cut_off}");
    let run = s2s(&["check", "--stats", "--timeout", "1", "-e", &text]).exits(3);
    run.prints(&["cut off", "the work stopped in", "Help: "]);
}
