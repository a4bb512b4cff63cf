//! The host's templates.

use std::{cell::RefCell, sync::Arc};

use foldback_pag::{Template, read_and_check};
use foldback_protocol::{
    InsertId, Param, Refusal,
    osc::Command,
    replies::{TemplateEntry, TemplatePiece},
};
use leptos::{prelude::*, task::spawn_local};

use super::{answer, is_live, number, text};

/// How many of those last used are kept, so that a face with a large picture opens at once.
const KEPT: usize = 8;

thread_local! {
    /// By name and revision.
    static CACHE: RefCell<Vec<(String, u32, Arc<Template>)>> = RefCell::default();
}

/// Every template, kept up to date while the calling component lives.
pub fn list() -> RwSignal<Vec<TemplateEntry>> {
    let list = RwSignal::default();
    Effect::new(move || {
        number(Param::TemplateChanges);
        if is_live() {
            spawn_local(
                async move { _ = answer(Command::TemplateList {}).await.map(|now| list.try_set(now)) },
            );
        }
    });
    list
}

/// A template's text and revision. If it changes on the way, it is read again.
pub async fn read(name: &str) -> Result<(String, u32), Refusal> {
    let (mut whole, mut offset, mut revision) = (String::new(), None, None);
    loop {
        let piece: TemplatePiece = answer(Command::TemplateRead { name: name.to_owned(), offset }).await?;
        if revision.replace(piece.revision).is_some_and(|before| before != piece.revision) {
            (whole, offset) = (String::new(), None);
            continue;
        }
        whole += &piece.text;
        offset = piece.next;
        if offset.is_none() {
            return Ok((whole, piece.revision));
        }
    }
}

/// A template's revision as it is now, or `None` if it has gone.
pub async fn revision(name: String) -> Result<Option<u32>, Refusal> {
    let list: Vec<TemplateEntry> = answer(Command::TemplateList {}).await?;
    Ok(list.into_iter().find(|entry| entry.name == name).map(|entry| entry.revision))
}

async fn fetch(name: String, revision: u32) -> Option<Arc<Template>> {
    let kept =
        CACHE.with_borrow(|cache| cache.iter().find(|kept| (&kept.0, kept.1) == (&name, revision)).cloned());
    if let Some((.., template)) = kept {
        return Some(template);
    }
    let (source, revision) = read(&name).await.ok()?;
    let template = Arc::new(read_and_check(&source).1.template?);
    CACHE.with_borrow_mut(|cache| {
        cache.insert(0, (name, revision, Arc::clone(&template)));
        cache.truncate(KEPT);
    });
    Some(template)
}

/// The template that serves an insert, once it has arrived.
pub fn serving(insert: InsertId) -> RwSignal<Option<Arc<Template>>> {
    let (list, template, shown) = (list(), RwSignal::new(None), StoredValue::new(None));
    let wanted = Memo::new(move |_| {
        let name = text(insert.at(Param::InsertTemplate));
        list.with(|list| list.iter().find(|entry| entry.name == name).map(|entry| (name, entry.revision)))
    });
    Effect::new(move || match wanted.get() {
        now if !is_live() || shown.get_value() == now => {}
        None => {
            shown.set_value(None);
            template.set(None);
        }
        Some(now) => spawn_local(async move {
            let fetched = fetch(now.0.clone(), now.1).await;
            if fetched.is_some() && wanted.try_get_untracked().flatten().as_ref() == Some(&now) {
                shown.set_value(Some(now));
                template.set(fetched);
            }
        }),
    });
    template
}
