//! What a list's columns can mean, and the headings that say so.

use model::Keyword;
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
    Notes,
}

impl Keyword for Column {
    const WORDS: &'static [(&'static str, Self)] = &[
        ("skip", Self::Skip),
        ("id", Self::Id),
        ("name", Self::Name),
        ("duration", Self::Duration),
        ("predecessors", Self::Predecessors),
        ("successors", Self::Successors),
        ("link-type", Self::LinkType),
        ("lag", Self::Lag),
        ("resources", Self::Resources),
        ("crew-size", Self::CrewSize),
        ("location", Self::Location),
        ("start", Self::Start),
        ("finish", Self::Finish),
        ("not-before", Self::NotBefore),
        ("deadline", Self::Deadline),
        ("constraint-type", Self::ConstraintType),
        ("constraint-date", Self::ConstraintDate),
        ("outline-level", Self::Level),
        ("wbs", Self::Wbs),
        ("summary", Self::Summary),
        ("percent-complete", Self::Done),
        ("actual-start", Self::ActualStart),
        ("actual-finish", Self::ActualFinish),
        ("remaining-duration", Self::Remaining),
        ("calendar", Self::Calendar),
        ("code", Self::Code),
        ("notes", Self::Notes),
    ];
}

/// In lower case, with only their letters. Where two columns would mean the same, the heading listed first wins.
const HEADINGS: [(Column, &str); 26] = [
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
    (Column::Notes, "notes note comments comment remarks notizen примечания"),
];

impl Column {
    pub const CODE_MARK: &str = "Code: ";

    /// With how far down its list the heading stands.
    pub fn of_heading(heading: &str) -> Option<(Self, usize)> {
        if heading.starts_with(Self::CODE_MARK) {
            return Some((Self::Code, 0));
        }
        // P6 marks its read-only columns with (*), and a unit often follows in brackets.
        let heading = Some(heading).filter(|heading| heading.len() < 100)?.trim_start_matches("(*)");
        let letters = |text: &str| text.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "");
        let bare = letters(heading.split(['(', '[', ',']).next().unwrap_or(heading));
        let bare = if matches!(heading, "#" | "№") { "no" } else { &bare };
        let find = |word: &str| {
            HEADINGS
                .iter()
                .find_map(|(column, words)| Some((*column, words.split_whitespace().position(|known| known == word)?)))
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
        )
    }

    /// As exports head it, and as menus name it.
    pub fn title(self) -> String {
        match self {
            Self::Id | Self::Wbs => self.word().to_uppercase(),
            _ => self.word()[..1].to_uppercase() + &self.word()[1..].replace('-', " "),
        }
    }
}
