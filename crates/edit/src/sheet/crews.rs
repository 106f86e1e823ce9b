//! The cells of crews, and those in which a task names its crews.

use super::names::NameIndex;
use super::typing::{CellEditor, name_for};
use super::values::{self, Typed, no, optional, parts};
use super::{Field, plain};
use crate::crews::set_speed;
use formats::fields::RESOURCE;
use model::*;

impl CellEditor<'_> {
    fn crew_names(&mut self) -> &mut NameIndex<ResourceId> {
        let crews = &self.project.resources;
        self.crews
            .get_or_insert_with(|| NameIndex::new(crews.entries().map(|(id, crew)| (id, &*crew.id, crew.label()))))
    }

    /// A name that is not known makes a new crew. A need that stays keeps its place and its presence.
    pub fn set_needs(&mut self, id: TaskId, text: &str) -> Typed<()> {
        let mut needs: Vec<Need> = Vec::new();
        // A crew's name, such as "3 Phase", may look like a count and a name.
        let typed = match self.crew_names().find(text) {
            Ok(Some(_)) => vec![(text.to_string(), 1.0)],
            _ => values::counted(text)?,
        };
        for (name, units) in typed {
            let crew = self.crew_names().find(&name)?.unwrap_or_else(|| {
                let crew = self.project.resources.push(Resource { id: name.clone(), ..Resource::default() });
                self.crew_names().add(crew, &name, &name);
                self.new_crews.push(crew);
                crew
            });
            if needs.iter().any(|need| need.resource == crew) {
                return Err(format!("names {} twice", quoted(&name)));
            }
            let old = self.project.tasks[id].needs.iter().find(|need| need.resource == crew).cloned();
            needs.push(Need { units, ..old.unwrap_or(Need::new(crew, units)) });
        }
        self.project.tasks[id].needs = needs;
        Ok(())
    }

    fn need_named(&mut self, task: TaskId, name: &str) -> Typed<&mut Need> {
        let crew = self.crew_names().find(name)?;
        let need = self.project.tasks[task].needs.iter_mut().find(|need| Some(need.resource) == crew);
        need.ok_or(format!("names {}, which is not among the task's crews", quoted(name)))
    }

    pub fn set_need_terms(&mut self, id: TaskId, field: Field, text: &str) -> Typed<()> {
        if field == Field::Presence {
            for need in &mut self.project.tasks[id].needs {
                need.presence = 1.0;
            }
            for (name, share) in values::counted(text)? {
                self.need_named(id, &name)?.presence =
                    if share > 0.0 && share <= 1.0 { share } else { no("a share above 0 and up to 100%")? };
            }
            return Ok(());
        }
        for need in &mut self.project.tasks[id].needs {
            need.workspace = None;
        }
        for part in parts(text) {
            let (crew, place) = part.split_once(':').map_or_else(|| no("a list of crews and their locations"), Ok)?;
            let place = optional(place.trim(), |place| self.place_named(place))?;
            self.need_named(id, crew.trim())?.workspace = place;
        }
        Ok(())
    }

    pub fn set_crew(&mut self, id: ResourceId, field: Field, text: &str) -> Typed<()> {
        if matches!(field, Field::Setup | Field::Depots) && !self.project.resources[id].travels() {
            return Err("has no effect on a crew with no speed, so give it one first".into());
        }
        if field == Field::Depots {
            let depot = |(name, units): (String, f64)| Ok(Depot { workspace: self.place_named(&name)?, units });
            let mut depots: Vec<_> = values::counted(text)?.into_iter().map(depot).collect::<Typed<_>>()?;
            // A workspace with no amount holds the whole crew.
            if let [only] = &mut depots[..]
                && only.units == 1.0
                && !text.contains("[1]")
            {
                only.units = self.project.resources[id].capacity;
            }
            self.project.resources[id].depots = depots;
            return Ok(());
        }
        let timescale = self.project.timescale;
        let crew = &mut self.project.resources[id];
        match field {
            Field::Name => crew.name = name_for(&crew.id, text),
            Field::Limit => crew.resize(optional(text, values::number)?.unwrap_or(Resource::UNLIMITED)),
            Field::Setup => {
                crew.setup = optional(text, |text| values::work(timescale, text, 1.0))?.unwrap_or_default().0
            }
            Field::Speed => {
                let mut speeds = parts(text).map(values::number).collect::<Typed<Vec<_>>>()?;
                speeds.retain(|&speed| speed > 0.0);
                set_speed(crew, speeds.first().copied().unwrap_or(0.0));
                crew.speeds = speeds;
            }
            _ => plain::enter(&RESOURCE, crew, field, text, timescale)?,
        }
        if matches!(field, Field::Area | Field::Volume | Field::Speed | Field::Setup) {
            crew.trade = None;
        }
        Ok(())
    }
}
