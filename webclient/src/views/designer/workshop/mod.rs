//! What is being designed, and its history. It outlives the designer's page.

mod saving;

use std::sync::Arc;

use foldback_pag::{
    Checked, Template, check,
    design::{Design, Edit, Tool},
};
use foldback_protocol::{Code, InsertId, Key, Owner, Param};
use leptos::prelude::*;

use crate::{
    link::{self, refusals, tracks},
    views::{faces, place::Page},
};

/// Steps that can be undone.
const HISTORY: usize = 200;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Mode {
    #[default]
    Draw,
    Preview,
    Source,
}

/// What the next tap on the view does.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Hand {
    #[default]
    Select,
    Drop(Tool),
    /// Takes a colour from the picture, for the selection's accent or its fill.
    Eyedropper {
        is_accent: bool,
    },
}

#[derive(Clone, Copy)]
pub struct Workshop {
    /// With its plug-in's URI, since in another show the id may mean something else.
    chosen: RwSignal<Option<(InsertId, String)>>,
    pub design: RwSignal<Option<Arc<Design>>>,
    pub checked: Memo<Option<Checked>>,
    past: RwSignal<Vec<Arc<Design>>>,
    future: RwSignal<Vec<Arc<Design>>>,
    /// Edits of one kind in a row, such as typing, are one step.
    last_edit: StoredValue<&'static str>,
    /// Its name and revision on the host, and the design as it is there.
    pub file: RwSignal<Option<(String, u32)>>,
    saved: RwSignal<Option<Arc<Design>>>,
    is_saving: RwSignal<bool>,
    /// Why work that is not saved is in more danger than it seems.
    pub warning: RwSignal<String>,
    /// Source text that has an error, and so is not the design yet.
    pub broken_source: RwSignal<Option<String>>,
    /// The same once it has been undone, with the design that it was typed over.
    undone_source: RwSignal<Option<(String, Arc<Design>)>>,
    pub mode: RwSignal<Mode>,
    pub view: RwSignal<usize>,
    pub selection: RwSignal<Vec<usize>>,
    pub hand: RwSignal<Hand>,
    pub parameter: RwSignal<Option<Key>>,
    pub has_captions: RwSignal<bool>,
}

impl Workshop {
    pub fn new() -> Self {
        let design: RwSignal<Option<Arc<Design>>> = RwSignal::default();
        let this = Self {
            chosen: RwSignal::default(),
            design,
            checked: Memo::new(move |_| design.get().map(|design| check(&design.0))),
            past: RwSignal::default(),
            future: RwSignal::default(),
            last_edit: StoredValue::new(""),
            file: RwSignal::default(),
            saved: RwSignal::default(),
            broken_source: RwSignal::default(),
            is_saving: RwSignal::default(),
            warning: RwSignal::default(),
            undone_source: RwSignal::default(),
            mode: RwSignal::default(),
            view: RwSignal::default(),
            selection: RwSignal::default(),
            hand: RwSignal::default(),
            parameter: RwSignal::default(),
            has_captions: RwSignal::new(true),
        };
        this.keep_draft();
        this
    }

    pub fn get() -> Self {
        expect_context()
    }

    /// The insert that the design is tried on, while it exists.
    pub fn insert(self) -> Option<InsertId> {
        let (insert, uri) = self.chosen.get()?;
        (tracks::exists(Owner::Insert(insert)) && link::text(insert.at(Param::InsertUri)) == uri)
            .then_some(insert)
    }

    pub fn choose(self, insert: InsertId) {
        self.chosen.set(Some((insert, link::text(insert.at(Param::InsertUri)))));
        self.parameter.set(None);
    }

    /// Goes to the designer. Work that is not saved stays there, with its own insert.
    pub fn open_for(self, insert: InsertId) {
        if self.insert() != Some(insert) && self.is_saved() {
            self.begin(None, None);
            self.choose(insert);
        }
        faces::close_all();
        Page::Designer.open();
    }

    /// Starts afresh, on a design that is on the host as `file` or on a new one.
    pub fn begin(self, design: Option<Design>, file: Option<(String, u32)>) {
        let design = design.map(Arc::new);
        self.saved.set(design.clone().filter(|_| file.is_some()));
        self.design.set(design);
        self.file.set(file);
        [self.past, self.future].iter().for_each(|steps| steps.set(Vec::new()));
        self.last_edit.set_value("");
        self.broken_source.set(None);
        self.warning.set(String::new());
        self.mode.set(Mode::Draw);
        self.hand.set(Hand::Select);
        self.parameter.set(None);
        self.show_view(self.template().map_or(0, |template| template.default_view));
    }

    pub fn template(self) -> Option<Template> {
        self.checked.with(|checked| checked.as_ref()?.template.clone())
    }

    pub fn show_view(self, view: usize) {
        self.view.set(view);
        self.selection.set(Vec::new());
    }

    /// Changes the design, unless that would give it an error. `kind` names an edit that goes on.
    pub fn change(self, kind: &'static str, change: impl FnOnce(&mut Design, usize)) {
        let Some(before) = self.design.get_untracked() else { return };
        let mut design = Design::clone(&before);
        change(&mut design, self.view.get_untracked());
        if design == *before {
            return;
        }
        self.design.set(Some(Arc::new(design)));
        if let Some(error) = self.checked.with_untracked(|checked| checked.as_ref()?.error().cloned()) {
            refusals::show(&Code::Invalid.because(error.cause));
            return self.design.set(Some(before));
        }
        if kind.is_empty() || self.last_edit.get_value() != kind {
            self.past.update(|past| {
                past.push(before);
                past.drain(..past.len().saturating_sub(HISTORY));
            });
        }
        self.last_edit.set_value(kind);
        self.future.set(Vec::new());
    }

    /// Ends an edit that goes on, so that the next is a step of its own.
    pub fn finish_edit(self) {
        self.last_edit.set_value("");
    }

    /// Makes one edit to every selected piece.
    pub fn edit(self, kind: &'static str, edit: &Edit) {
        let selection = self.selection.get_untracked();
        self.change(kind, |design, view| selection.iter().for_each(|&piece| design.edit(view, piece, edit)));
    }

    pub fn delete_selection(self) {
        let selection = self.selection.try_update(std::mem::take).unwrap_or_default();
        self.change("", |design, view| design.remove_pieces(view, &selection));
    }

    pub fn can_undo(self) -> bool {
        self.past.with(|past| !past.is_empty()) || self.broken_source.with(Option::is_some)
    }

    pub fn can_redo(self) -> bool {
        (self.source_to_redo().is_some() || self.future.with(|future| !future.is_empty()))
            && self.broken_source.with(Option::is_none)
    }

    pub fn undo(self) {
        match self.broken_source.try_update(Option::take).flatten() {
            Some(source) => self.undone_source.set(Some(source).zip(self.design.get())),
            None => self.travel(self.past, self.future),
        }
    }

    pub fn redo(self) {
        let Some(source) = self.source_to_redo() else { return self.travel(self.future, self.past) };
        self.undone_source.set(None);
        self.broken_source.set(Some(source));
        self.mode.set(Mode::Source);
    }

    fn source_to_redo(self) -> Option<String> {
        let ((source, under), design) = self.undone_source.get().zip(self.design.get())?;
        Arc::ptr_eq(&under, &design).then_some(source)
    }

    fn travel(self, from: RwSignal<Vec<Arc<Design>>>, to: RwSignal<Vec<Arc<Design>>>) {
        let Some(design) = from.try_update(Vec::pop).flatten() else { return };
        to.update(|to| to.extend(self.design.get_untracked()));
        self.design.set(Some(design));
        self.finish_edit();
        self.show_view(
            self.view.get_untracked().min(self.template().map_or(0, |template| template.views.len() - 1)),
        );
    }
}
