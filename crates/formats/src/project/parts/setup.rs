//! Reads and writes a project file's `setup`.

use crate::json::write::{Number, list, object};
use crate::json::{Ids, JsonField, Range, Reader};
use model::*;
use serde::Serialize;

pub fn read<'t>(reader: &mut Reader<'t>, field: JsonField<'t>, workspaces: &Ids<WorkspaceId>) -> Option<Setup> {
    let item = reader.object(field, &["place_rules", "trades", "crews_from"])?;
    let mut setup = Setup::default();
    reader.each(item.get("place_rules"), "Location rule", &["by", "text", "workspace"], |reader, rule| {
        let [by, text] = ["by", "text"].map(|name| reader.required(rule, name));
        let clue = reader.keyword(by).zip(reader.text(text)).map(|(by, text)| Clue { by, text: text.into() });
        let workspace = reader.reference(rule.get("workspace"), workspaces);
        if let Some(clue) = clue {
            setup.place_rules.push(PlaceRule { clue, workspace });
        }
    });
    let mut ids = Ids::new("Trade", 0);
    reader.each(item.get("trades"), "Trade", &["id", "area", "speed", "setup"], |reader, trade| {
        let id = reader.new_id(trade, &mut ids, ());
        let [area, speed, minutes] = ["area", "speed", "setup"].map(|name| {
            let field = reader.required(trade, name);
            reader.number(field, Range::NotNegative).unwrap_or(0.0)
        });
        setup.trades.push(Trade { id, area, speed, setup: minutes });
    });
    reader.each(item.get("crews_from"), "Source of crews", &["by", "code"], |reader, source| {
        let by = reader.required(source, "by");
        setup.crews_from.extend(by.and_then(|by| match by.value.text() {
            Some("names") => Some(CrewSource::Names),
            Some("labourers") => Some(CrewSource::Labourers),
            Some("code") => {
                let code = reader.required(source, "code");
                reader.text(code).map(|code| CrewSource::Code(code.into()))
            }
            _ => reader.expect(by, "one of: names, code, labourers"),
        }));
    });
    Some(setup)
}

pub fn write(project: &Project) -> Option<impl Serialize> {
    let setup = &project.setup;
    if *setup == Setup::default() {
        return None;
    }
    fn trade(trade: &Trade) -> impl Serialize {
        object! { id: &trade.id, area: Number(trade.area), speed: Number(trade.speed), setup: Number(trade.setup) }
    }
    fn source(source: &CrewSource) -> impl Serialize {
        let (by, code) = match source {
            CrewSource::Names => ("names", None),
            CrewSource::Code(code) => ("code", Some(code)),
            CrewSource::Labourers => ("labourers", None),
        };
        object! { by: by, #[optional] code: code }
    }
    Some(object! {
        #[optional] place_rules: list(&setup.place_rules, |rule| object! {
            by: rule.clue.by.word(),
            text: &rule.clue.text,
            #[optional] workspace: rule.workspace.map(|place| &project.workspaces[place].id),
        }),
        #[optional] trades: list(&setup.trades, trade),
        #[optional] crews_from: list(&setup.crews_from, source),
    })
}
