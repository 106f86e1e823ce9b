//! What a list's columns can mean, and the headings that say so.

use crate::const_list::ConstList;
use crate::fields::{Plain, TASK};
use model::plain::Kind;
use model::{Keyword, Task};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Column {
    #[default]
    Skip,
    Id,
    Name,
    Duration,
    Predecessors,
    Successors,
    LinkType,
    Lag,
    Resources,
    CrewSize,
    Location,
    Start,
    Finish,
    NotBefore,
    Deadline,
    ConstraintType,
    ConstraintDate,
    Level,
    Wbs,
    Summary,
    Done,
    ActualStart,
    ActualFinish,
    Remaining,
    Calendar,
    Code,
    /// The column of a plain task field, by the position of the field's descriptor.
    Plain(u8),
}

const NAMED_WORDS: &[(&str, Column)] = &[
    ("skip", Column::Skip),
    ("id", Column::Id),
    ("name", Column::Name),
    ("duration", Column::Duration),
    ("predecessors", Column::Predecessors),
    ("successors", Column::Successors),
    ("link-type", Column::LinkType),
    ("lag", Column::Lag),
    ("resources", Column::Resources),
    ("crew-size", Column::CrewSize),
    ("location", Column::Location),
    ("start", Column::Start),
    ("finish", Column::Finish),
    ("not-before", Column::NotBefore),
    ("deadline", Column::Deadline),
    ("constraint-type", Column::ConstraintType),
    ("constraint-date", Column::ConstraintDate),
    ("outline-level", Column::Level),
    ("wbs", Column::Wbs),
    ("summary", Column::Summary),
    ("percent-complete", Column::Done),
    ("actual-start", Column::ActualStart),
    ("actual-finish", Column::ActualFinish),
    ("remaining-duration", Column::Remaining),
    ("calendar", Column::Calendar),
    ("code", Column::Code),
];

/// These are gathered at compile time, so that the page can offer the words without holding the descriptors.
const ALL_WORDS: ConstList<(&str, Column), { u8::MAX as usize }> = {
    let mut words = ConstList::new(NAMED_WORDS[0]);
    words.extend(NAMED_WORDS);
    let mut position = 0;
    while position < TASK.descriptors.len() {
        if let Some(column) = TASK.descriptors[position].list_column {
            words.push((column.word, Column::Plain(position as u8)));
        }
        position += 1;
    }
    words
};

impl Keyword for Column {
    const WORDS: &'static [(&'static str, Self)] = &ALL_WORDS.to_array::<{ ALL_WORDS.as_slice().len() }>();
}

/// The known headings, in lower case and with only their letters. Where two of a list's columns would mean the same,
/// the heading that is listed first here wins.
const HEADINGS: [(Column, &str); 25] = [
    (
        Column::Id,
        "id activityid taskid taskcode actid no nr number taskno tasknumber ref item row uniqueid uid code номер ид",
    ),
    (
        Column::Name,
        "taskname activityname name task activity description taskdescription activitydescription title work vorgangsname vorgang \
        nomdelatâche nom tâche nombredetarea nombre tarea nome taaknaam naam названиезадачи название наименование задача работа",
    ),
    (
        Column::Duration,
        "duration originalduration plannedduration targetdrtnhrcnt dur origdur od days workdays workingdays hours length dauer durée duree \
        duración duracion durata duração duur длительность продолжительность",
    ),
    (
        Column::Predecessors,
        "predecessordetails preddetails predecessors predecessor preds pred predlist dependson dependencies dependency after follows vorgänger \
        prédécesseurs predecesoras predecessori voorgangers предшественники",
    ),
    (
        Column::Successors,
        "successordetails succdetails successors successor succs succ succlist nachfolger successeurs sucesoras последователи",
    ),
    (
        Column::Resources,
        "resourcenames resources resource resourcelist resourcename crews crew gang team assignedto ressourcennamen ressourcen nomsressources \
        ressources nombresdelosrecursos recursos risorse названияресурсов ресурсы бригада",
    ),
    (
        Column::Location,
        "location zone workspace room area space place floor storey building where ort raum bereich geschoss lieu zona ubicación locatie \
        место захватка помещение этаж",
    ),
    (
        Column::Start,
        "start startdate plannedstart scheduledstart earlystart begin starts from anfang beginn début debut comienzo inicio inizio начало",
    ),
    (
        Column::Finish,
        "finish finishdate end enddate plannedfinish scheduledfinish earlyfinish ends to ende fin fine einde окончание конец",
    ),
    (Column::NotBefore, "notbefore startnoearlierthan snet startonorafter earlieststart noearlierthan неранее"),
    (
        Column::Deadline,
        "deadline finishnolaterthan fnlt finishonorbefore duedate due finishby stichtag échéance крайнийсрок",
    ),
    (Column::LinkType, "linktype relationshiptype relationship reltype dependencytype predecessortype"),
    (Column::Lag, "lag leadlag lagtime"),
    (Column::CrewSize, "crewsize gangsize teamsize workers headcount manpower people"),
    (Column::ConstraintType, "constrainttype primaryconstraint constraint"),
    (Column::ConstraintDate, "constraintdate primaryconstraintdate"),
    (Column::Summary, "issummary summary"),
    (Column::Level, "outlinelevel indent indentlevel wbslevel gliederungsebene"),
    (Column::Wbs, "wbs wbscode outlinenumber wbsid psp pspcode сдр"),
    (
        Column::Done,
        "complete percentcomplete activitycomplete durationcomplete pctcomplete progress done abgeschlossen",
    ),
    (Column::ActualStart, "actualstart actualstartdate actstartdate"),
    (Column::ActualFinish, "actualfinish actualfinishdate actualend actenddate"),
    (Column::Remaining, "remainingduration remaindrtnhrcnt remdur remaining rd"),
    (Column::Calendar, "calendar taskcalendar calendarname kalender"),
    (
        Column::Code,
        "trade phase discipline responsibility responsible contractor subcontractor package category gewerk",
    ),
];

impl Column {
    pub const CODE_MARK: &str = "Code: ";

    /// The columns that descriptors give, each with its headings.
    pub(super) fn described() -> impl Iterator<Item = (Self, &'static str)> {
        let descriptors = (0..=u8::MAX).zip(TASK.descriptors);
        descriptors.filter_map(|(position, descriptor)| Some((Self::Plain(position), descriptor.list_column?.headings)))
    }

    pub(super) fn plain(self) -> Option<&'static Plain<Task>> {
        let Self::Plain(position) = self else { return None };
        TASK.descriptors.get(usize::from(position))?.plain()
    }

    /// The column that a heading means, and the heading's rank among those of that column.
    pub fn of_heading(heading: &str) -> Option<(Self, usize)> {
        if heading.starts_with(Self::CODE_MARK) {
            return Some((Self::Code, 0));
        }
        if heading.len() >= 100 {
            return None;
        }
        // P6 marks its read-only columns with (*), and a unit often follows in brackets.
        let heading = heading.trim_start_matches("(*)");
        let letters = |text: &str| text.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "");
        let bare = letters(heading.split(['(', '[', ',']).next().unwrap_or(heading));
        let bare = if matches!(heading, "#" | "№") { "no" } else { &bare };
        let find = |word: &str| {
            HEADINGS
                .into_iter()
                .chain(Self::described())
                .find_map(|(column, words)| Some((column, words.split_whitespace().position(|known| known == word)?)))
        };
        let without_unit = || {
            ["days", "hours", "hrs", "weeks"]
                .iter()
                .find_map(|unit| find(bare.strip_suffix(unit)?.trim_end_matches("in")))
        };
        find(bare).or_else(without_unit)
    }

    /// Whether a list can have several of them.
    pub fn repeats(self) -> bool {
        matches!(self, Self::Skip | Self::Location | Self::Resources | Self::Code)
    }

    pub fn holds_dates(self) -> bool {
        matches!(
            self,
            Self::Start
                | Self::Finish
                | Self::NotBefore
                | Self::Deadline
                | Self::ConstraintDate
                | Self::ActualStart
                | Self::ActualFinish
        ) || self.plain().is_some_and(|plain| matches!(plain.kind, Kind::Date))
    }

    /// The column's heading in exports, and its name in menus.
    pub fn title(self) -> String {
        match self {
            Self::Id | Self::Wbs => self.word().to_uppercase(),
            _ => self.word()[..1].to_uppercase() + &self.word()[1..].replace('-', " "),
        }
    }
}
