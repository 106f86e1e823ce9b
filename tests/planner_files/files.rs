//! Small files to test with, and what the command line makes of them.

pub use crate::support::command::*;
pub use crate::support::{assert_mentions, column, list};
pub use serde_json::{Value, json};
use std::sync::atomic::{AtomicUsize, Ordering};

pub const TOWER: &str = include_str!("../cases/tower.xer");
pub const CAFE: &str = include_str!("../cases/cafe.xml");

/// A file on disk, and the options to read it with.
#[derive(Clone)]
pub struct File {
    pub path: String,
    options: Vec<String>,
}

fn new_path(ending: &str, content: &[u8]) -> String {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    scratch_bytes(&format!("planner-{}.{ending}", COUNT.fetch_add(1, Ordering::Relaxed)), content)
}

impl File {
    /// Its name says nothing of its format.
    pub fn of(content: impl AsRef<[u8]>) -> Self {
        Self::at(&new_path("dat", content.as_ref()))
    }

    pub fn at(path: &str) -> Self {
        Self { path: path.into(), options: Vec::new() }
    }

    /// A file in `tests/cases`.
    pub fn case(path: &str) -> Self {
        Self::at(&format!("tests/cases/{path}"))
    }

    pub fn with(mut self, options: &[&str]) -> Self {
        self.options.extend(options.iter().map(|&option| option.into()));
        self
    }

    pub fn run(&self, command: &str, more: &[&str]) -> Outcome {
        run(&[command, &self.path]
            .into_iter()
            .chain(more.iter().copied())
            .chain(self.options.iter().map(String::as_str))
            .collect::<Vec<_>>())
    }

    #[track_caller]
    pub fn printed(&self, command: &str, more: &[&str]) -> Value {
        let outcome = self.run(command, &[more, &["--json"]].concat());
        assert_eq!(outcome.code, 0, "{}: {}", self.path, outcome.err);
        serde_json::from_str(&outcome.out).unwrap()
    }

    pub fn cpm(&self) -> Value {
        self.printed("cpm", &[])["tasks"].take()
    }

    /// Early start and finish, as `03-01T08:00 03-02T17:00`.
    #[track_caller]
    pub fn early(&self, id: &str) -> String {
        span(item(&self.cpm(), id), ["early_start", "early_finish"])
    }

    #[track_caller]
    pub fn late(&self, id: &str) -> String {
        span(item(&self.cpm(), id), ["late_start", "late_finish"])
    }

    pub fn report(&self) -> Value {
        self.printed("inspect", &[])["report"].take()
    }

    pub fn warnings(&self) -> String {
        self.run("inspect", &["--json"]).err
    }

    #[track_caller]
    pub fn refusal(&self) -> String {
        let outcome = self.run("inspect", &[]);
        assert_eq!((outcome.code, outcome.out.as_str()), (2, ""), "{}", outcome.err);
        outcome.err
    }

    #[track_caller]
    pub fn converted(&self, ending: &str) -> Self {
        self.exported(ending).0
    }

    /// The export, with the warnings that it gave.
    #[track_caller]
    pub fn exported(&self, ending: &str) -> (Self, String) {
        let path = new_path(ending, b"");
        let outcome = self.run("convert", &[&path]);
        assert_eq!(outcome.code, 0, "{}: {}", self.path, outcome.err);
        (Self::at(&path), outcome.err)
    }

    /// Its project file, with a change made to it.
    pub fn changed(&self, change: impl FnOnce(&mut Value)) -> Self {
        let mut project = self.converted("json").json();
        change(&mut project);
        Self::of(project.to_string())
    }

    /// The project file with its schedule, which `check` has accepted.
    #[track_caller]
    pub fn levelled(&self) -> Self {
        let saved = Self::at(&new_path("json", b""));
        self.printed("solve", &["--schedules", "30", "--seed", "1", "--threads", "1", "-o", &saved.path]);
        let verdict = self.run("check", &[&saved.path]);
        assert_eq!(verdict.code, 0, "{}{}", verdict.out, verdict.err);
        saved
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(&std::fs::read(&self.path).unwrap()).into()
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.text()).unwrap()
    }

    /// The project file, without what it says of the import.
    #[track_caller]
    pub fn project(&self) -> Value {
        let mut project = self.converted("json").json();
        project.as_object_mut().unwrap().remove("import");
        project
    }

    /// Of a project file with a schedule.
    #[track_caller]
    pub fn scheduled(&self, id: &str) -> String {
        span(item(&self.json()["schedule"]["tasks"], id), ["start", "finish"])
    }
}

#[track_caller]
pub fn item<'v>(items: &'v Value, id: &str) -> &'v Value {
    list(items).iter().find(|item| item["id"] == id).unwrap_or_else(|| panic!("no {id} in {items}"))
}

fn span(task: &Value, ends: [&str; 2]) -> String {
    ends.map(|end| &task[end].as_str().unwrap()[5..]).join(" ")
}

/// The text with each `[old, new]` replaced; every `old` must be there.
#[track_caller]
pub fn edited(text: &str, edits: &[[&str; 2]]) -> String {
    edits.iter().fold(text.into(), |text: String, [old, new]| {
        assert!(text.contains(old), "{old:?} is not in the file");
        text.replace(old, new)
    })
}

/// An XER file with [`TOWER`]'s calendars: 10 is Monday to Friday with 16 March off, and 11 is every day. Its data date is 1 March.
/// Each row is a table and its fields, as `TASK task_id=1 cstr_date=2027-03-02_08:00`.
pub fn xer(rows: &[&str]) -> File {
    let calendars = &TOWER[TOWER.find("%T\tCALENDAR").unwrap()..TOWER.find("%T\tSCHEDOPTIONS").unwrap()];
    let usual = ["PROJECT proj_id=1 clndr_id=10 last_recalc_date=2027-03-01_08:00"];
    let table = |row: &&str| {
        let (name, fields) = row.split_once(' ').unwrap();
        let (columns, cells): (Vec<_>, Vec<_>) = fields.split(' ').map(|field| field.split_once('=').unwrap()).unzip();
        let cells: Vec<String> = cells
            .iter()
            .map(|cell| if cell.starts_with("20") { cell.replace('_', " ") } else { cell.to_string() })
            .collect();
        format!("%T\t{name}\n%F\t{}\n%R\t{}\n", columns.join("\t"), cells.join("\t"))
    };
    let has_own_project = rows.iter().any(|row| row.starts_with("PROJECT "));
    let usual = if has_own_project { &[] } else { &usual[..] };
    File::of(format!("ERMHDR\t8.0\n{calendars}{}%E", usual.iter().chain(rows).map(table).collect::<String>()))
}

/// `UID=1 Duration=PT8H` as elements; a word that starts with `<` stands as it is.
pub fn elements(fields: &str) -> String {
    let element = |field: &str| match field.split_once('=') {
        Some((name, text)) if !field.starts_with('<') => format!("<{name}>{text}</{name}>"),
        _ => field.into(),
    };
    fields.split_whitespace().map(element).collect()
}

/// MS Project XML that starts on 1 March, with [`CAFE`]'s calendar and further `calendar` elements in it.
pub fn mspdi(settings: &str, calendar: &str, tasks: &[&str]) -> File {
    let calendars = CAFE[CAFE.find("<Calendars>").unwrap()..CAFE.find("<Tasks>").unwrap()]
        .replace("</Calendar>", &(elements(calendar) + "</Calendar>"));
    let tasks: String = tasks.iter().map(|task| format!("<Task>{}</Task>\n", elements(task))).collect();
    File::of(format!(
        "<Project>{}{calendars}<Tasks>{tasks}</Tasks></Project>",
        elements(&format!("StartDate=2027-03-01T08:00:00 {settings}"))
    ))
}

/// A link for [`mspdi`].
pub fn after(fields: &str) -> String {
    format!("<PredecessorLink> PredecessorUID={fields} </PredecessorLink>")
}

pub fn in_code_page(text: &str, label: &str) -> Vec<u8> {
    encoding_rs::Encoding::for_label(label.as_bytes()).unwrap().encode(text).0.into()
}

pub fn zipped(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, content) in entries {
        archive.start_file(*name, zip::write::SimpleFileOptions::default().compression_level(Some(1))).unwrap();
        std::io::Write::write_all(&mut archive, content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// The same text in each way that it may be saved.
pub fn savings(text: &str) -> Vec<Vec<u8>> {
    let (plain, utf16) = (text.replace("\r\n", "\n"), |text: &str, order: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(order).collect()
    });
    vec![
        format!("\u{feff}{text}").into(),
        utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        in_code_page(text, "windows-1252"),
        plain.trim_end().into(),
        plain.replace('\n', "\r").into(),
        format!("\n{}\x1a", plain.replace('\n', "\r\n\r\n")).into(),
        zipped(&[("schedule", text.as_bytes())]),
    ]
}
