//! An optimum is recognised by duality: both solutions are feasible, and their values agree.

use metric_core::support::Clock;

use super::factors::Factors;
use super::program::Variable;
use super::{Sense, Simplex};

#[derive(Clone)]
struct TestColumn {
    cost: f64,
    rows: Vec<u32>,
}

struct Mirrored {
    lp: Simplex<TestColumn>,
    rows: Vec<(Sense, f64)>,
}

impl Mirrored {
    fn add_row(&mut self, sense: Sense, rhs: f64, mut enters: impl FnMut() -> bool) {
        let row = self.rows.len() as u32;
        self.rows.push((sense, rhs));
        self.lp.add_row(sense, rhs, |column| enters().then(|| column.rows.push(row)).is_some());
    }

    fn add_column(&mut self, cost: f64, rows: Vec<u32>) {
        self.lp.add_column(TestColumn { cost, rows: rows.clone() }, cost, rows, 1.0);
    }

    fn solve_and_check(&mut self) -> f64 {
        self.lp.solve(&Clock::unlimited());
        let (duals, mut sums, mut primal) = (self.lp.duals(), vec![0.0; self.rows.len()], 0.0);
        for (column, share) in self.lp.solution() {
            assert!(share > -1e-8);
            primal += column.cost * share;
            column.rows.iter().for_each(|&row| sums[row as usize] += share);
        }
        for column in self.lp.columns() {
            let worth: f64 = column.rows.iter().map(|&row| duals[row as usize]).sum();
            assert!(worth <= column.cost + 1e-12, "{worth} > {}", column.cost);
        }
        let mut dual_value = 0.0;
        for ((&(sense, rhs), sum), &dual) in self.rows.iter().zip(sums).zip(duals) {
            assert!(sense == Sense::AtLeast || sum <= rhs + 1e-8);
            assert!(sense != Sense::AtLeast || dual >= -1e-12);
            assert!(dual <= 1e-12 + if sense == Sense::AtMost { 0.0 } else { 4.0 });
            primal += if sense == Sense::AtMost { 0.0 } else { 4.0 * (rhs - sum).max(0.0) };
            dual_value += dual * rhs;
        }
        assert!((primal - dual_value).abs() < 1e-8, "{primal} != {dual_value}");
        primal
    }
}

#[test]
fn an_odd_cycle_is_covered_by_halves_until_a_new_row_forbids_it() {
    let mut program = Mirrored { lp: Simplex::new(), rows: Vec::new() };
    (0..3).for_each(|_| program.add_row(Sense::AtLeast, 1.0, || false));
    for (cost, rows) in [(0.25, [0, 1]), (0.25, [1, 2]), (0.375, [0, 2])] {
        program.add_column(cost, rows.to_vec());
    }
    assert_eq!(program.solve_and_check(), 0.4375);
    assert!(!program.lp.solve(&Clock::unlimited()));
    let mut entries = [false, false, true].into_iter();
    program.add_row(Sense::AtLeast, 1.0, || entries.next().unwrap());
    assert_eq!(program.solve_and_check(), 0.625);
}

#[test]
fn growing_programs_full_of_ties_are_solved_to_optimality() {
    for seed in 0..300 {
        let mut random = fastrand::Rng::with_seed(seed);
        let batch = if seed % 30 == 0 { 50 } else { random.usize(1..12) };
        let density = [0.03, 0.1, 0.3, 0.9][random.usize(..4)];
        let levels = [1, 3, 1 << 30][random.usize(..3)];
        let mut program = Mirrored { lp: Simplex::new(), rows: Vec::new() };
        program.add_row(Sense::AtMost, random.usize(..4 * batch) as f64, || false);
        program.add_row(Sense::Exactly, 1.0, || false);
        for round in 0..8 {
            for _ in 0..random.usize(..=batch) {
                let rhs = if random.usize(..20) == 0 { -1.0 } else { 1.0 };
                program.add_row(Sense::AtLeast, rhs, || random.f64() < density);
            }
            if seed % 3 == 1 && round == 1 {
                let guess = |row| (row, 0.05 * random.f64().powi(4));
                program.lp.suggest(&Vec::from_iter((2..program.rows.len()).map(guess)));
            }
            if random.bool() {
                program.solve_and_check();
            }
            for _ in 0..random.usize(..=4 * batch) {
                let mut rows = vec![u32::from(random.usize(..8) == 0)];
                rows.extend((2..program.rows.len() as u32).filter(|_| random.f64() < density));
                program.add_column(0.1 * random.u32(1..=levels) as f64 / levels as f64, rows);
            }
            let value = program.solve_and_check();
            program.lp.prune(2 * batch, |_| true);
            assert!((program.solve_and_check() - value).abs() < 1e-8);
        }
    }
}

#[test]
fn duals_stay_near_a_guess_that_is_optimal() {
    let mut program = Mirrored { lp: Simplex::new(), rows: Vec::new() };
    (0..4).for_each(|_| program.add_row(Sense::AtLeast, 1.0, || false));
    program.add_column(1.0, vec![0, 1, 2, 3]);
    let guesses = [(0, 0.1), (1, 0.2), (2, 0.3), (3, 0.4)];
    program.lp.suggest(&guesses);
    program.solve_and_check();
    assert!(guesses.iter().all(|&(row, guess)| (program.lp.duals()[row] - guess).abs() < 0.01));
}

#[test]
fn a_singular_basis_names_a_column_to_replace() {
    let variable = |rows: &[u32]| Variable::new(0.0, rows.to_vec());
    let mut variables = [&[0, 1][..], &[2, 3], &[0, 2], &[1, 3]].map(variable);
    let mut factors = Factors::default();
    let defects = factors.compute(&variables, &[0, 1, 2, 3]);
    assert_eq!(defects.len(), 1);
    variables[defects[0].position] = variable(&[defects[0].row as u32]);
    assert!(factors.compute(&variables, &[0, 1, 2, 3]).is_empty());
}
