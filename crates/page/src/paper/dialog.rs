//! The dialog in which a chart is fitted to paper, with a preview of each page.

use super::output::{clear_printer, lay_out_for_printer, save_png, save_text};
use super::{PrintSources, Printout};
use crate::browser::{property, show_modal};
use crate::controls::{button, picker};
use crate::lanes::lanes;
use crate::schedule::Gantt;
use crate::state::{Change, State};
use leptos::prelude::*;
use leptos::{ev, html};
use model::*;
use std::sync::Arc;
use view::flowline::{Flowline, ShownTrades};
use view::heat::Heat;
use view::itinerary::LookAhead;
use view::lanes::Grouping;
use view::lettering::quoted;
use view::paper::{FlowlineSubject, HotSpotsSubject, Layout, LookAheadSubject, Options, Page, PaperSize, Subject};
use wasm_bindgen::JsCast;

const MOST_ACROSS: usize = 8;

#[derive(Clone, Copy)]
pub struct PrintDialog {
    state: State,
    gantt: Gantt,
    sources: PrintSources,
    element: NodeRef<html::Dialog>,
    /// What is being printed, or `None` while the dialog is closed.
    printout: RwSignal<Option<Printout>>,
    options: RwSignal<Options>,
    starts_page_per_crew: RwSignal<bool>,
    /// The time cursor when the dialog was opened, or the date that was typed since.
    ahead_from: RwSignal<f64>,
    fault: RwSignal<Option<String>>,
}

impl PrintDialog {
    pub fn new() -> Self {
        let dialog = Self {
            state: State::get(),
            gantt: Gantt::get(),
            sources: PrintSources::get(),
            element: NodeRef::new(),
            printout: RwSignal::default(),
            options: RwSignal::default(),
            starts_page_per_crew: RwSignal::default(),
            ahead_from: RwSignal::default(),
            fault: RwSignal::default(),
        };
        Effect::new(move || {
            dialog.state.track(Change::Opening);
            dialog
                .options
                .update(|all| *all = Options { paper: all.paper, is_portrait: all.is_portrait, ..Options::default() });
        });
        dialog
    }

    pub fn open(self, printout: Printout) {
        self.state.is_playing.set(false);
        self.ahead_from.set(self.state.moment.get_untracked());
        self.fault.set(None);
        self.printout.set(Some(printout));
        // The dialog opens a frame later, when the menu has closed and there are fields to take the focus.
        request_animation_frame(move || _ = show_modal(self.element));
    }

    fn change(self, change: impl FnOnce(&mut Options)) {
        self.fault.set(None);
        self.options.update(change);
    }

    /// What goes on paper, and the dates that it must span if the user cannot choose them.
    fn subject(self, printout: Printout) -> (Box<dyn Subject + Send + Sync>, Option<Span>) {
        let board = self.state.board();
        match printout {
            Printout::Gantt => (Box::new(self.gantt.on_paper()), None),
            Printout::Flowline => {
                let lanes = Arc::new(lanes(&board.outline, self.sources.grouping.get(), Grouping::Places));
                let flowline = Flowline::new(board, lanes);
                let shown = ShownTrades::new(&flowline, &self.sources.trades.read());
                (Box::new(FlowlineSubject { flowline, shown }), None)
            }
            Printout::Heat => (Box::new(self.heat()), None),
            Printout::Clashes => (Box::new(HotSpotsSubject::new(board)), None),
            Printout::LookAhead => {
                let subject = LookAheadSubject::new(board, self.ahead_from.get(), self.starts_page_per_crew.get());
                let window = subject.ahead.window;
                (Box::new(subject), Some(window))
            }
        }
    }

    fn heat(self) -> Heat {
        let board = self.state.board();
        let lanes = Arc::new(lanes(&board.outline, self.sources.heat_grouping.get(), Grouping::Workspaces));
        Heat::new(board, lanes)
    }

    fn save_csv(self, printout: Printout) {
        let board = self.state.board_untracked();
        let (what, csv) = match printout {
            Printout::Heat => ("Heat map", untrack(|| self.heat()).csv()),
            Printout::Clashes => ("Clashes", board.hot_spots_csv()),
            _ => ("Look-ahead", LookAhead::new(&board, self.ahead_from.get_untracked()).csv(&board)),
        };
        self.fault.set(save_text(&format!("{}: {what}", quoted(&board.outline.name)), "csv", &csv).err());
    }

    /// A field for a date, or for a period's number. `enter` gets the whole of that day.
    fn date_field(self, name: &'static str, shown: Signal<Instant>, enter: impl Fn(Span) + 'static) -> AnyView {
        let is_dated = move || self.state.board().outline.timescale.is_dated();
        let text = move || if is_dated() { shown.get().day().date().to_string() } else { shown.get().0.to_string() };
        let on_change = move |event| {
            let typed = event_target_value(&event);
            let day = typed
                .parse()
                .ok()
                .map(Day::of)
                .map(|day| Span { start: day.midnight(), finish: Day(day.0 + 1).midnight() });
            let period = typed.parse::<u32>().ok().map(|period| Span::at(Instant(period.into())));
            let span = if untrack(is_dated) { day } else { period };
            if let Some(span) = span {
                enter(span);
            }
        };
        // Writing the same date back into the field would interrupt the typing of its year.
        let input = NodeRef::<html::Input>::new();
        Effect::new(move || {
            let text = text();
            if let Some(input) = input.get().filter(|input| input.value() != text) {
                input.set_value(&text);
            }
        });
        view! {
            <label class="field">
                <span>{name}</span>
                <input type=move || if is_dated() { "date" } else { "number" } node_ref=input on:change=on_change />
            </label>
        }
        .into_any()
    }

    fn paper_fields(self) -> AnyView {
        let papers = [(PaperSize::A4, "A4"), (PaperSize::A3, "A3")].into_iter().flat_map(|(paper, name)| {
            [((paper, false), format!("{name} landscape")), ((paper, true), format!("{name} portrait"))]
        });
        let chosen = Signal::derive(move || self.options.with(|options| (options.paper, options.is_portrait)));
        picker("Paper", Signal::stored(papers.collect()), chosen, move |(paper, is_portrait)| {
            self.change(|options| (options.paper, options.is_portrait) = (paper, is_portrait));
        })
    }

    /// Safari has `@page` only from 18.2, and no test tells a page whether it does. Every browser on iOS is Safari.
    fn safari_note(self) -> Option<AnyView> {
        let vendor = property(&window(), &["navigator", "vendor"]).as_string()?;
        let text = move || {
            let Options { paper, is_portrait, .. } = self.options.get();
            let paper = if paper == PaperSize::A4 { "A4" } else { "A3" };
            let way = if is_portrait { "portrait" } else { "landscape" };
            format!(
                "Safari before 18.2 ignores the paper chosen here. In its own print dialog, choose {paper} {way} and turn off headers and footers."
            )
        };
        vendor.starts_with("Apple").then(|| view! { <p class="muted">{text}</p> }.into_any())
    }

    fn chart_fields(self) -> AnyView {
        let dates = Signal::derive(move || {
            let (first, last) = self.state.board().extent();
            self.options.read().dates.unwrap_or(Span { start: Instant(first as i64), finish: Instant(last as i64) })
        });
        let last = Signal::derive(move || {
            Instant(dates.get().finish.0 - i64::from(self.state.board().outline.timescale.is_dated()))
        });
        let set_dates = move |span: Span| self.change(|options| options.dates = Some(span));
        let across = Signal::stored((0..MOST_ACROSS).map(|more| (more, (more + 1).to_string())).collect());
        view! {
            {self.date_field("From", Signal::derive(move || dates.get().start), move |day| set_dates(Span { start: day.start, ..dates.get_untracked() }))}
            {self.date_field("To", last, move |day| set_dates(Span { finish: day.finish, ..dates.get_untracked() }))}
            {button("All dates", "From the project's start to its finish", move || self.change(|options| options.dates = None))}
            {picker("Pages across", across, Signal::derive(move || self.options.read().more_across), move |more| self.change(|options| options.more_across = more))}
            <label class="field">
                <input type="checkbox" prop:checked=move || self.options.read().is_squeezed on:change=move |_| self.change(|options| options.is_squeezed ^= true) />
                "Fit all rows on one page"
            </label>
        }
        .into_any()
    }

    fn look_ahead_fields(self) -> AnyView {
        let from = Signal::derive(move || Instant(self.ahead_from.get().floor() as i64));
        view! {
            {self.date_field("From", from, move |day| self.ahead_from.set(day.start.0 as f64))}
            <label class="field"><input type="checkbox" bind:checked=self.starts_page_per_crew />"A new page for each crew"</label>
        }
        .into_any()
    }

    fn body(self, printout: Printout) -> AnyView {
        let subject = Memo::new_with_compare(move |_| self.subject(printout), |_, _| true);
        let options = move || match (self.options.get(), subject.read().1) {
            (chosen, None) => chosen,
            (Options { paper, is_portrait, .. }, dates) => Options { paper, is_portrait, dates, ..Options::default() },
        };
        let wanted = RwSignal::new(0usize);
        let preview = Memo::new(move |_| {
            let subject = subject.read();
            let layout = Layout::pages(&*subject.0, options())?;
            let number = wanted.get().min(layout.page_count() - 1);
            Ok::<_, String>((number, layout.page_count(), layout.page(number).svg()))
        });
        let turn = move |step: isize| {
            let number = preview.read_untracked().as_ref().map_or(0, |preview| preview.0);
            wanted.set(number.saturating_add_signed(step));
        };
        // The pages are laid out on this event so that the browser's own Print command gets them too.
        let printing = window_event_listener(ev::beforeprint, move |_| {
            untrack(|| {
                if let Ok(layout) = Layout::pages(&*subject.read().0, options()) {
                    _ = lay_out_for_printer(&layout, options());
                }
            });
        });
        on_cleanup(move || printing.remove());
        let with_picture = move |save: &dyn Fn(&Page)| match untrack(|| Layout::picture(&*subject.read().0, options()))
        {
            Ok(page) => {
                self.fault.set(None);
                save(&page);
            }
            Err(advice) => self.fault.set(Some(advice)),
        };
        let svg = move || with_picture(&|page| self.fault.set(save_text(&page.title, "svg", &page.svg()).err()));
        let png = move || with_picture(&|page| save_png(page, None, move |fault| self.fault.set(Some(fault))));
        let (fields, files) = match printout {
            Printout::LookAhead => (self.look_ahead_fields(), button("Save CSV", "A line for each crew and task", move || self.save_csv(printout))),
            _ => (self.chart_fields(), view! { {button("Save SVG", "One picture, sharp at any size", svg)}{button("Save PNG", "One picture", png)} }.into_any()),
        };
        let csv = matches!(printout, Printout::Heat | Printout::Clashes)
            .then(|| button("Save CSV", "All the figures, for a spreadsheet", move || self.save_csv(printout)));
        let fault = move || self.fault.get().or_else(|| preview.read().as_ref().err().cloned());
        let numbering =
            move || preview.read().as_ref().map(|(number, count, _)| format!("Page {} of {count}", number + 1)).ok();
        view! {
            <div class="choices">
                <h2>{move || subject.read().0.title()}</h2>
                {self.paper_fields()}
                {fields}
                {move || fault().map(|fault| view! { <p role="alert" class="worse">{fault}</p> })}
                {self.safari_note()}
                <div class="actions">
                    <button type="button" class="primary" disabled=move || preview.read().is_err() on:click=move |_| _ = window().print()>"Print…"</button>
                    {files}
                    {csv}
                    {button("Close", "Back to the schedule", move || if let Some(dialog) = self.element.get_untracked() { dialog.close(); })}
                </div>
            </div>
            <div class="proof">
                <div class="leaf" role="img" aria-label="Preview" inner_html=move || preview.get().map(|preview| preview.2).unwrap_or_default()></div>
                <div class="field" hidden=move || preview.read().is_err()>
                    {button("‹", "Previous page", move || turn(-1))}<span role="status">{numbering}</span>{button("›", "Next page", move || turn(1))}
                </div>
            </div>
        }
        .into_any()
    }

    pub fn view(self) -> AnyView {
        let on_close = move |_: ev::Event| {
            self.printout.set(None);
            clear_printer();
            // A button in a view gets the focus back by itself.
            if document().active_element().is_some_and(|focus| focus.matches(".details button") == Ok(true)) {
                return;
            }
            // A menu's item is hidden by now, so the menu's button takes the focus.
            let menu = self.element.get_untracked().and_then(|dialog| dialog.previous_element_sibling());
            if let Some(button) =
                menu.and_then(|menu| menu.first_element_child()?.dyn_into::<web_sys::HtmlElement>().ok())
            {
                _ = button.focus();
            }
        };
        let body = move || self.printout.get().map(|printout| untrack(|| self.body(printout)));
        view! { <dialog class="paper" aria-label="Print" node_ref=self.element on:close=on_close>{body}</dialog> }
            .into_any()
    }
}
