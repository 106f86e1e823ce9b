//! Opens the project that a command names, as its options say.

use super::{args, files};
use engine::open::Overrides;
use formats::Choices;
use model::Faults;

impl args::Source {
    pub fn open(&self) -> Result<formats::Document, Faults> {
        self.open_quietly().inspect(print_warnings)
    }

    pub fn open_quietly(&self) -> Result<formats::Document, Faults> {
        let mut document = self.read()?;
        self.set_up(&mut document, false).map(|()| document)
    }

    pub fn overrides(&self) -> Overrides {
        let &Self { congestion, travel, starts, tolerance, fixed_dates, out_of_sequence, .. } = self;
        Overrides {
            congestion,
            travel,
            travel_allowance: self.travel_allowance.clone(),
            starts,
            criteria: self.objective.clone(),
            tolerance,
            deadline: self.deadline.clone(),
            fixed_dates,
            out_of_sequence,
            limits: self.limit.clone(),
            is_to_mend: false,
        }
    }

    pub fn read(&self) -> Result<formats::Document, Faults> {
        let &Self { date_order, start, header_row, .. } = self;
        let mut overrides = self.overrides();
        // A limit may be for a crew that is still to be made.
        if self.asks_for_set_up() {
            overrides.limits.clear();
        }
        let project = self.project.clone();
        let encoding = self.encoding.clone();
        let columns = self.columns.clone();
        let choices = Choices { project, encoding, date_order, start, header_row, columns, ..Choices::default() };
        let document = engine::open::open(&files::read_project(&self.file)?, &choices, &overrides, ifc::read)?;
        if self.project.is_some() && document.survey.offers.is_empty() {
            files::print_diagnostics(["warning: The file holds one project, so --project was ignored.".into()]);
        }
        Ok(document)
    }
}

pub fn print_warnings(document: &formats::Document) {
    files::print_diagnostics(document.warnings.iter().map(|warning| format!("warning: {warning}")));
}
