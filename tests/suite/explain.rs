//! `s2s explain`: its text, its pictures and what its page holds. `tests/browser` uses the page in a browser.

use serde_json::Value;

use crate::program::{Folder, Run, endless, s2s};

const INDUCTION: &str = "pred closed(var2 X) = all1 x: x in X => x.0 in X & x.1 in X;
    all2 Set: root in Set & closed(Set) => (all1 y: y in Set);";

fn text(formula: &str, more: &[&str]) -> Run {
    s2s(&[&["explain", "-e", formula], more].concat())
}

fn page(formula: &str, more: &[&str]) -> String {
    text(formula, &[&["--format", "html"], more].concat()).exits(0).stdout
}

#[test]
fn the_text_goes_from_the_formula_to_the_game() {
    text(INDUCTION, &[]).exits(0).prints(&[
        "valid",
        "∀Set. root ∈ Set ∧ closed(Set) → (∀y. y ∈ Set)",
        "closed(X) :⇔ ∀x. x ∈ X → x.0 ∈ X ∧ x.1 ∈ X",
        "(root ∈ Set ∧ closed(Set)) ∧ (∃y. y ∉ Set)",
        "¬∃x. x ∈ Set ∧ (x.0 ∉ Set ∨ x.1 ∉ Set)",
        "Step 1: root ∈ Set",
        "x here ∧ Set",
        "What the new states stand for",
        "Dual of step",
        "Pathfinder wins from the start",
        "owing {",
    ]);
}

#[test]
fn a_call_keeps_the_order_of_its_arguments_and_a_bound_name_captures_nothing() {
    let formula = "pred below(var1 y, var2 A, var2 B) = ex1 x: y < x & x in A & x notin B;
        var2 P, Q; var1 x, z; below(z, Q, P) & ~below(x, P, Q);";
    text(formula, &[]).exits(0).prints(&["Normal form", "below(z, Q, P) ∧ ¬below(x, P, Q)", "¬∃x′. x < x′ ∧ x′ ∈ P"]);
}

#[test]
fn new_states_are_subsets_breakpoints_or_safra_trees() {
    let fair = "var2 A; ex2 X: X sub A & root in (nu Z: mu Y: (X & <>Z) | <>Y);";
    text(fair, &[]).exits(0).prints(&["Projection of step 3", "stands for", "Safra (1: p"]);
    let dense = "var2 A; all1 x: ex1 y: x < y & y in A;";
    text(dense, &["--engine", "textbook"]).exits(0).prints(&["positional strategy", "the dual of step", "stands for"]);
    // The operand waits for x (p₀), is one past it (p₁), or is two past it (p₂). Each of the last two positions that X
    // holds may have been x.
    let later = text("ws1s; var2 X, Y; ex1 x: x in X & x + 2 in Y;", &[]).exits(0).prints(&["it forgets x"]);
    let mut subsets: Vec<_> = table(&later.stdout, "Step 4", "stands for").iter().map(|row| row[1]).collect();
    subsets.sort_unstable();
    assert_eq!(subsets, ["{p₀, p₁, p₂}", "{p₀, p₁}", "{p₀, p₂}", "{p₀}"]);
}

#[test]
fn a_witness_is_drawn_in_the_terminal() {
    text("ex2 X: X = {root.1, root.10};", &[]).exits(0).prints(&[
        "root  ·\n",
        "├─root.0  ∅\n",
        "└─root.1  ● X\n",
        "  ├─root.10  ● X\n",
    ]);
    text("s1s; ex2 E: E = /(00)*/;", &[]).exits(0).prints(&["  0  1  2  3", "E  ●  ·  ●  ·"]);
}

/// The rows of the first table after `start` that has this last `column`, each as its cells.
fn table<'a>(text: &'a str, start: &str, column: &str) -> Vec<Vec<&'a str>> {
    let lines =
        text.split_once(start).unwrap().1.lines().skip_while(|line| !line.ends_with(&format!("   {column}"))).skip(1);
    let cells = |line: &'a str| line.split("   ").map(str::trim).filter(|cell| !cell.is_empty()).collect();
    lines.take_while(|line| line.starts_with("    ")).map(cells).collect()
}

#[test]
fn the_table_of_a_bottom_up_automaton_computes_its_formula() {
    const NODES: usize = 31;
    let run = text("ws2s; var2 X, Y; ex1 x: x in X & x.01 in Y;", &[]).exits(0);
    let (rows, mut random) = (table(&run.stdout, "Step 4", "state"), fastrand::Rng::with_seed(3));
    for _ in 0..300 {
        // Node n has the children 2n + 1 and 2n + 2.
        let sets: [Vec<bool>; 2] = [(); 2].map(|()| (0..NODES).map(|_| random.u8(..4) == 0).collect());
        let mut states = ["q₀"; 2 * NODES + 1];
        for node in (0..NODES).rev() {
            let children = [states[2 * node + 1], states[2 * node + 2]];
            let holds = |test: &str| sets[usize::from(test.ends_with('Y'))][node] != test.starts_with('¬');
            let fits = |row: &&Vec<&str>| {
                (0..2).all(|side| row[side] == "any" || row[side].contains(children[side]))
                    && row[2].split(" ∧ ").all(holds)
            };
            states[node] = if children.contains(&"⊤") { "⊤" } else { rows.iter().find(fits).unwrap()[3] };
        }
        let expected = (0..NODES).any(|node| sets[0][node] && sets[1].get(4 * node + 4) == Some(&true));
        assert_eq!(states[0] == "⊤", expected);
    }
}

fn random_formula(random: &mut fastrand::Rng, directions: u8, scope: &str, depth: u8) -> String {
    let pick = |random: &mut fastrand::Rng, upper: bool| {
        let names: Vec<_> = scope.chars().filter(|name| name.is_uppercase() == upper).collect();
        random.choice(names).map_or("root".to_owned(), String::from)
    };
    let part = |random: &mut fastrand::Rng, scope: &str| random_formula(random, directions, scope, depth - 1);
    match if depth == 0 { random.u8(..4) } else { random.u8(4..10) } {
        0 => format!("{} in {}", pick(random, false), pick(random, true)),
        1 => format!("{}.{} notin {}", pick(random, false), random.u8(..directions), pick(random, true)),
        2 => format!("{} <= {}", pick(random, false), pick(random, false)),
        3 => format!("~finite({})", pick(random, true)),
        4..=6 => format!(
            "({} {} {})",
            part(random, scope),
            ["&", "&", "|", "=>", "<=>"][random.usize(..5)],
            part(random, scope)
        ),
        kind => {
            let (order, name) = if kind == 7 { (2, char::from(b'P' + depth)) } else { (1, char::from(b'p' + depth)) };
            format!("({}{order} {name}: {})", ["ex", "all"][random.usize(..2)], part(random, &format!("{scope}{name}")))
        }
    }
}

/// Whether the winner that the page names wins every play that it lets the reader make, until a position repeats.
fn wins_every_play(game: &Value, trail: &mut Vec<(u64, u64)>) -> bool {
    let position = &game["positions"][trail[trail.len() - 1].0 as usize];
    let (moves, is_winners) = (position["moves"].as_array().unwrap(), position["owner"] == game["winner"]);
    let wins = |next: &Value| {
        let (to, priority) = (next["to"].as_u64().unwrap(), next["priority"].as_u64().unwrap_or(0));
        if let Some(first) = trail.iter().position(|visit| visit.0 == to) {
            let top = trail[first + 1..].iter().map(|visit| visit.1).fold(priority, u64::max);
            return (top % 2 == 0) == (game["winner"] == "Automaton");
        }
        trail.push((to, priority));
        (wins_every_play(game, trail), trail.pop()).0
    };
    (!is_winners || moves.len() == 1) && moves.iter().all(wins)
}

#[test]
fn the_reader_cannot_win_and_the_winner_is_the_one_that_the_verdict_asks_for() {
    let (mut random, mut winners) = (fastrand::Rng::with_seed(11), Vec::new());
    let logics = [("s", "parity"), ("s", "textbook"), ("ws", "weak"), ("ws", "finite")];
    for (round, (logic, engine)) in logics.into_iter().cycle().take(48).enumerate() {
        let directions = [2, 1, 2, 3][round / 4 % 4];
        let formula = format!("{logic}{directions}s; var2 A; {};", random_formula(&mut random, directions, "A", 3));
        let game = game_of(&page(&formula, &["--engine", engine]));
        let satisfiable = s2s(&["check", "--json", "-e", &formula]).column("verdict") != ["unsatisfiable"];
        assert_eq!(game["winner"] == "Automaton", satisfiable, "{formula}");
        assert!(wins_every_play(&game, &mut vec![(0, 0)]), "{formula}");
        winners.push(satisfiable);
    }
    assert!(winners.contains(&true) && winners.contains(&false));
}

#[test]
fn a_page_is_the_same_every_time_and_needs_nothing_else() {
    let first = page(INDUCTION, &[]);
    assert_eq!(first, page(INDUCTION, &[]));
    assert!(["http", "src=", "url(", "@import"].iter().all(|reference| !first.contains(reference)));
}

#[test]
fn users_text_stays_text() {
    let page = page("# </script><b> & \"{{game}}\"\nverify \"</title><i>\" ex2 X: root in X;", &[]);
    assert!(page.contains("&lt;/script&gt;&lt;b&gt; &amp; &quot;{{game}}&quot;") && page.contains("&lt;/title&gt;"));
    assert_eq!((page.matches("</script>").count(), page.matches("</title>\n").count()), (2, 1));
}

#[test]
fn each_picture_is_svg_or_dot() {
    let (folder, formula) = (Folder::with(&[]), "s9s; var2 Mine; ex1 x: x.8 in Mine;");
    let pictures = ["formula", "1", "2-built", "game", "example", "example-tree", "counterexample"];
    for picture in pictures {
        folder.run(&["explain", "-e", formula, "--picture", picture, "-o", "one.svg"]).exits(0);
        let svg = folder.read("one.svg");
        let document = roxmltree::Document::parse(&svg).unwrap();
        let mut labels = document.descendants().filter(|node| node.has_tag_name("text"));
        assert!(labels.any(|label| label.text().is_some_and(|text| text.contains("Mine"))), "{picture}");
        text(formula, &["--picture", picture, "--format", "dot"]).exits(0).prints(&["digraph", "Mine", "}\n"]);
    }
}

#[test]
fn bad_requests_are_refused_and_write_nothing() {
    let folder = Folder::with(&[("two.s2s", "theorem a: true; theorem b: all2 X: root in X;")]);
    let run = |more: &[&str]| folder.run(&[&["explain", "two.s2s"], more].concat());
    run(&["-o", "page.html"]).exits(2).complains("--goal");
    run(&["--goal", "b", "--engine", "weak", "-o", "page.html"]).exits(2).complains("finite sets");
    run(&["--goal", "b", "--picture", "game", "-o", "page.html"]).exits(2).complains("SVG or DOT");
    run(&["--goal", "b", "--picture", "gmae", "-o", "game.svg"]).exits(2).complains("no picture `gmae`");
    run(&["--goal", "b", "-o", "page.pdf"]).exits(2).complains(".pdf");
    assert!(!folder.path("page.html").exists() && !folder.path("game.svg").exists());
    run(&["--goal", "a"]).exits(0).prints(&["The claim “theorem” holds"]);
    run(&["--goal", "b", "-o", "page.html"]).exits(1).complains("fails");
    assert!(folder.read("page.html").contains("The counter-example"));
}

#[test]
fn a_goal_at_its_limit_gets_a_page_that_shows_how_far_it_came() {
    let folder = Folder::with(&[("counter.s2s", &endless())]);
    folder.run(&["explain", "counter.s2s", "--timeout", "3", "-o", "page.html"]).exits(3).complains("time limit");
    let page = folder.read("page.html");
    assert!(page.contains("There is no verdict: the time limit was reached") && page.contains("not reached"));
}

#[test]
fn what_is_too_large_is_summarised() {
    let deep = format!("var2 X; root.{} in X;", "01".repeat(100));
    text(&deep, &[]).exits(0).prints(&["201 states", "too large to draw"]);
    let wide: Vec<_> = (0..400).map(|number| format!("root.{number:b} in X")).collect();
    let page = page(&format!("var2 X; {};", wide.join(" | ")), &[]);
    assert!(page.contains("too large to show the parts") && page.len() < 1 << 20);
}

#[test]
fn fixed_points_keep_their_names_unless_one_would_hide_another() {
    text("var2 A; root in (nu Again: mu Soon: A & <>Again | <>Soon)", &[])
        .prints(&["Step 1: root ∈ (νAgain. (μSoon. "]);
    let hiding = "pred p(var2 B) = root in (mu A: B | <>A); var2 A; p(A)";
    text(hiding, &[]).prints(&["Step 1: ", "(μZ₀. (A ∪ "]);
}

/// What `play.js` reads of a page.
fn game_of(page: &str) -> Value {
    let data = page.split_once("application/json\">").and_then(|rest| rest.1.split_once("</script>"));
    serde_json::from_str(data.expect("the page has a game").0).unwrap()
}

/// For each node that a play reaches within `levels`, the formula that says which variables Automaton writes there.
fn spelt(game: &Value, position: usize, node: &str, levels: usize) -> Vec<String> {
    let next = |onward: &Value| onward["to"].as_u64().unwrap() as usize;
    let transition = &game["positions"][next(&game["positions"][position]["moves"][0])];
    let label = Vec::from_iter(transition["label"].as_str().unwrap().split(", "));
    let not = |name| if label.contains(&name) { "" } else { "~" };
    let mut facts = vec![format!("{}({node} in A) & {}({node} in B) & {}({node} = z)", not("A"), not("B"), not("z"))];
    for onward in transition["moves"].as_array().unwrap().iter().filter(|_| levels > 1) {
        facts.extend(spelt(game, next(onward), &format!("{node}.{}", onward["direction"]), levels - 1));
    }
    facts
}

#[test]
fn the_strategy_spells_the_witness() {
    let (mut random, mut nodes) = (fastrand::Rng::with_seed(5), 0);
    let logics = [("s", "parity"), ("s", "textbook"), ("ws", "weak"), ("ws", "finite"), ("s", "auto")];
    for (round, (logic, engine)) in logics.into_iter().cycle().take(60).enumerate() {
        let directions = [2, 1, 2, 3][round / 5 % 4];
        let (header, body) = (format!("{logic}{directions}s;"), random_formula(&mut random, directions, "ABz", 3));
        let (formula, key) = match round % 3 {
            0 => (format!("{header} var2 A, B; var1 z; {body} & z.0 in A;"), "example"),
            1 => (format!("{header} ex2 A, B: ex1 z: {body} & ~empty(B) & z notin A;"), "example"),
            _ => (format!("{header} all2 B, A: all1 z: {body} | B sub A | z in B;"), "counterexample"),
        };
        let report = s2s(&["check", "--json", "--engine", engine, "-e", &formula]).json().remove(0);
        let Some(witness) = report[key]["values"].as_object() else { continue };
        let game = game_of(&page(&formula, &["--engine", engine]));
        let values = witness.iter().map(|(name, value)| format!("{name} = {}", value.as_str().unwrap()));
        let facts = spelt(&game, 0, "root", 5);
        nodes += facts.len();
        let claim = Vec::from_iter(values.chain(facts)).join(" & ");
        s2s(&["check", "-e", &format!("{header} example same: ex2 A, B: ex1 z: {claim};")]).exits(0);
    }
    assert!(nodes > 200, "{nodes}");
}

#[test]
fn a_theorem_has_a_game_in_which_the_reader_has_a_choice_and_loses_by_a_priority() {
    let koenig = "use paths; all2 T: tree(T) & ~finite(T) => (ex2 P: branch(P, T));";
    let fan = "use paths; pred bar(var2 B) = all2 P: path(P) => meets(P, B);
        all2 B: bar(B) => (ex2 F sub B: finite(F) & bar(F));";
    for (theorem, engine) in [INDUCTION, koenig, fan].into_iter().flat_map(|own| [(own, "auto"), (own, "textbook")]) {
        let game = game_of(&page(theorem, &["--engine", engine]));
        let moves =
            Vec::from_iter(game["positions"].as_array().unwrap().iter().map(|own| own["moves"].as_array().unwrap()));
        let leads_back =
            |(from, own): (u64, &&Vec<Value>)| own.iter().any(|onward| onward["to"].as_u64() <= Some(from));
        assert!(moves.iter().any(|own| own.len() > 1) && (0..).zip(&moves).any(leads_back), "{engine}: {theorem}");
        assert!(game["winner"] == "Pathfinder" && wins_every_play(&game, &mut vec![(0, 0)]), "{engine}: {theorem}");
    }
}

#[test]
fn a_page_for_one_successor_speaks_of_words() {
    let formulas = [
        "s1s; var2 A; var0 b; b & ~finite(A) & (ex2 X: X sub A & ~finite(X) & (all1 x in X: x + 1 notin X));",
        "ws1s; var2 A; ex2 X: X sub A & (ex1 x, y: x < y & x in X & y in A);",
    ];
    for (formula, engine) in formulas.into_iter().flat_map(|own| [(own, "auto"), (own, "textbook")]) {
        let page = page(formula, &["--engine", engine]);
        let prose = ["<p>", "<figcaption>", "<summary>"].into_iter().flat_map(|tag| page.split(tag).skip(1));
        let prose = String::from_iter(prose.filter_map(|rest| rest.split('<').next())).replace("Safra tree", "");
        assert!(prose.contains("accept any word?"), "{prose}");
        for word in ["tree", "node", "root", "child", "direction", "path"] {
            assert!(!prose.contains(word), "{word} in {prose}");
        }
    }
}
