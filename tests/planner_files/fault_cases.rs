//! The files in `tests/cases/faults`. Its `cases.json` gives each one's kind of fault, the right result and the evidence.

use super::files::*;

#[test]
fn each_file_that_was_once_misread_gives_the_right_result() {
    let cases = File::case("faults/cases.json").json();
    assert_eq!(list(&cases).len(), 36);
    let mut wrong = Vec::new();
    for case in list(&cases) {
        let name = case["file"].as_str().unwrap();
        wrong.extend(
            mistakes(&File::case(&format!("faults/{name}")), case).into_iter().map(|how| format!("{name}: {how}")),
        );
    }
    assert_eq!(wrong, [""; 0]);
}

fn mistakes(file: &File, case: &Value) -> Vec<String> {
    let words: Vec<&str> = list(&case["args"]).iter().map(|word| word.as_str().unwrap()).collect();
    let outcome = file.run(words[0], &[&words[2..], &["--json"]].concat());
    let expected = case["expect"].as_object().unwrap();
    if expected.contains_key("exit") && outcome.code != 0 {
        return vec![outcome.err];
    }
    let printed: Value = serde_json::from_str(&outcome.out).unwrap_or_default();
    let date = |task: &Value, field: &str| task.get(field).unwrap_or(&task[format!("early_{field}")]).clone();
    let found = |(field, right): (&String, &Value)| match field.as_str() {
        "exit" => json!(outcome.code),
        "says" if list(right).iter().any(|word| outcome.err.to_lowercase().contains(word.as_str().unwrap())) => {
            right.clone()
        }
        "says" => json!(outcome.err),
        "tasks" | "links" | "resources" => json!(list(&file.project()[field]).len()),
        "last_finish" => {
            list(&printed["tasks"]).iter().map(|task| date(task, "finish")).max_by_key(Value::to_string).unwrap()
        }
        _ => {
            right.as_object().unwrap().keys().map(|id| (id.clone(), date(item(&printed["tasks"], id), field))).collect()
        }
    };
    let differing = expected.iter().map(|pair| (pair, found(pair))).filter(|((_, right), found)| *right != found);
    differing.map(|((field, right), found)| format!("{field} is {found}, not {right}")).collect()
}
