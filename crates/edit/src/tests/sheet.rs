//! The texts of cells. Typing into the tables is tested through the editor, in its crate.

use super::*;
use crate::sheet::{self, SheetEdit, Table, Texts};
use examples::Example;

#[test]
fn every_cell_reads_back_from_its_own_text() {
    let files = [
        include_bytes!("../../../../tests/cases/every-field.json").as_slice(),
        include_bytes!("../../../../tests/cases/tower.xer"),
        include_bytes!("../../../../tests/cases/cafe.xml"),
    ];
    let documents = files.map(|file| open(file).unwrap());
    for Document { project, geometry, .. } in
        documents.into_iter().chain([test_support::opened_example(Example::Hotel)])
    {
        let texts = Texts::new(&project);
        for table in [Table::Tasks, Table::Crews, Table::Calendars, Table::Workspaces, Table::Settings] {
            for ((item, row), &field) in
                sheet::rows(&project, table).iter().flat_map(|row| table.fields().iter().map(move |field| (row, field)))
            {
                let text = texts.of(*item, field);
                let type_in = |project: &Project, text: &str| {
                    SheetEdit::typed(table, row, field, text).applied(project, &geometry, &Default::default())
                };
                let Some(emptied) = type_in(&project, "").ok().filter(|_| !text.is_empty()) else { continue };
                let again = type_in(&emptied.project, &text)
                    .unwrap_or_else(|unread| panic!("{row} {field:?}: {}", unread.faults));
                let item = sheet::rows(&again.project, table).into_iter().find(|other| other.1 == *row).unwrap().0;
                assert_eq!(Texts::new(&again.project).of(item, field), text, "{row} {field:?}");
            }
        }
    }
}
