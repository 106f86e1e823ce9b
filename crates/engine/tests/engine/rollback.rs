use model::*;
use planning::Lowering;
use proptest::prelude::*;
use solver::{Ledgers, Problem, Routing};
use test_random::{dice, seeded};
use test_support::opened;

/// Books the tasks from their releases on, so that later ones slip into the gaps between earlier ones.
fn book_all(problem: &Problem, ledgers: &mut Ledgers, tasks: &[TaskId]) -> Vec<WorkTime> {
    tasks.iter().map(|&task| ledgers.book(task, problem.timing.release(task))).collect()
}

/// Where each task would go if it were booked next.
fn next_starts(problem: &Problem, ledgers: &mut Ledgers, tasks: &[TaskId]) -> Vec<WorkTime> {
    let try_one = |&task: &TaskId| {
        let checkpoint = ledgers.checkpoint();
        let start = ledgers.book(task, problem.timing.release(task));
        ledgers.rollback(checkpoint);
        start
    };
    tasks.iter().map(try_one).collect()
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn after_a_rollback_the_ledgers_answer_as_if_nothing_had_been_booked(mut dice in dice(), is_dated: bool) {
        let document = opened(dice.project(is_dated, false));
        let instance = Lowering::new(&document.project).unwrap().instance(&document.geometry).unwrap();
        let problem = solver::compile(instance).unwrap();
        let tasks: Vec<TaskId> = document.project.tasks.ids().collect();
        let (kept, undone) = tasks.split_at(dice.roll(0..=tasks.len() as i64) as usize);
        let afresh = |&task: &TaskId| {
            let mut ledgers = Ledgers::new(&problem, Routing::Planned);
            book_all(&problem, &mut ledgers, kept);
            ledgers.book(task, problem.timing.release(task))
        };
        let expected: Vec<WorkTime> = undone.iter().map(afresh).collect();

        let mut ledgers = Ledgers::new(&problem, Routing::Planned);
        book_all(&problem, &mut ledgers, kept);
        let checkpoint = ledgers.checkpoint();
        book_all(&problem, &mut ledgers, undone);
        ledgers.rollback(checkpoint);
        prop_assert_eq!(next_starts(&problem, &mut ledgers, undone), expected);
    }
}
