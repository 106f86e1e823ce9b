//! What the user is looking at, as words for a link: the tab, the selection, the time cursor, the camera, and the
//! choices within the views.

use crate::{Board, Selection};
use model::*;
use std::collections::BTreeMap;

const OWN_KEYS: [&str; 9] = ["tab", "task", "summary", "crew", "place", "at", "camera", "floors", "floor"];
const MOST_PAIRS: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewpoint {
    /// See [`super::site::Camera::pose`].
    pub pose: [f64; 6],
    pub floors_apart: bool,
    pub only_floor: Option<usize>,
}

/// Each part that is still as it was on opening is left out.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ViewState {
    pub tab: Option<String>,
    pub selection: Selection,
    pub moment: Option<f64>,
    pub viewpoint: Option<Viewpoint>,
    /// The choices within the views, such as a filter, each under a key of its view's own.
    pub choices: BTreeMap<String, String>,
}

impl ViewState {
    pub fn text(&self, Board { outline, .. }: &Board) -> String {
        let mut pairs: Vec<(&str, String)> = self.tab.iter().map(|tab| ("tab", tab.clone())).collect();
        pairs.extend(match self.selection {
            Selection::Task(task) => Some(("task", outline.task_ids.of(task).into())),
            Selection::Summary(summary) => Some(("summary", outline.tracking.summary_ids.of(summary).into())),
            Selection::Crew(crew) => Some(("crew", outline.crew_ids.of(crew).into())),
            _ => None,
        });
        let places = self.selection.workspaces().into_iter().flatten();
        pairs.extend(places.map(|place| ("place", outline.workspace_ids.of(place).into())));
        pairs.extend(self.moment.map(|moment| ("at", ((moment * 100.0).floor() / 100.0).to_string())));
        if let Some(Viewpoint { pose, floors_apart, only_floor }) = self.viewpoint {
            pairs.push(("camera", pose.map(|number| (number as f32).to_string()).join("_")));
            if floors_apart {
                pairs.push(("floors", "apart".into()));
            }
            pairs.extend(only_floor.map(|floor| ("floor", floor.to_string())));
        }
        pairs.extend(self.choices.iter().map(|(key, words)| (&**key, words.clone())));
        form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish()
    }

    /// Reads a view state, and passes over what makes no sense for this project.
    pub fn read(text: &str, Board { outline, .. }: &Board) -> Self {
        let pairs: Vec<_> = form_urlencoded::parse(text.as_bytes()).take(MOST_PAIRS).collect();
        let all = |key: &'static str| pairs.iter().filter(move |pair| pair.0 == key).map(|pair| &*pair.1);
        let one = |key| all(key).next();
        let number = |text: &str| text.parse::<f64>().ok().filter(|number| number.abs() < 1e12);
        let mut places = all("place").map(|id| outline.workspace_by_id(id));
        let selection = (one("task").and_then(|id| outline.task_by_id(id, TaskId::default())).map(Selection::Task))
            .or(one("summary").and_then(|id| outline.summary_by_id(id)).map(Selection::Summary))
            .or(one("crew").and_then(|id| outline.crew_by_id(id)).map(Selection::Crew))
            .unwrap_or(Selection::of(places.next().flatten(), places.next().flatten()));
        let pose =
            one("camera").and_then(|text| text.split('_').map(number).collect::<Option<Vec<_>>>()?.try_into().ok());
        let viewpoint = pose.map(|pose| Viewpoint {
            pose,
            floors_apart: one("floors") == Some("apart"),
            only_floor: one("floor").and_then(|floor| floor.parse().ok()),
        });
        let choices = pairs.iter().filter(|pair| !OWN_KEYS.contains(&&*pair.0));
        let choices = choices.map(|(key, words)| (key.to_string(), words.to_string())).collect();
        Self { tab: one("tab").map(String::from), selection, moment: one("at").and_then(number), viewpoint, choices }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;
    use test_support::opened;

    #[test]
    fn a_view_state_comes_back_from_its_words_and_nonsense_is_passed_over() {
        let file = json!({"workspaces": [{"id": "a&b=c"}, {"id": "зал 2"}], "tasks": [{"id": "x", "duration": 9}]});
        let board = Board::solved(&opened(file), "lft");
        let view_state = ViewState {
            tab: Some("site".into()),
            selection: Selection::Pair(WorkspaceId::new(1), WorkspaceId::new(0)),
            moment: Some(4.25),
            choices: [("search".into(), "crew:a&b".into())].into(),
            viewpoint: Some(Viewpoint {
                pose: [-0.5, 1.0, 2.0, 0.0, 3.5, 0.0],
                floors_apart: true,
                only_floor: Some(1),
            }),
        };
        assert_eq!(ViewState::read(&view_state.text(&board), &board), view_state);
        assert_eq!(ViewState::read("task=y&at=NaN&camera=1_2_inf_4_5_6&floor=%", &board), ViewState::default());
    }
}
