//! A design as text to edit. A picture's thousands of lines are folded away meanwhile.

use super::Design;
use crate::{Checked, Document, check};

const FOLDED: &str = "(picture data, kept as it is)";

impl Design {
    /// Its text, with a few words in place of each picture.
    pub fn source(&self) -> String {
        let mut folded = self.clone();
        for index in 0..self.items("images", "image").count() {
            folded
                .item_mut("images", "image", index)
                .into_iter()
                .for_each(|image| image.children = vec![FOLDED.into()]);
        }
        folded.0.to_string()
    }

    /// The design that an edit of [`Design::source`] means, unless it has an error.
    pub fn with_source(&self, source: &str) -> (Option<Self>, Checked) {
        let (mut edited, warnings) = match Document::read(source) {
            Ok((document, warnings)) => (Self(document), warnings),
            Err(error) => return (None, error.into()),
        };
        for index in 0..edited.items("images", "image").count() {
            if let Some(image) =
                edited.item_mut("images", "image", index).filter(|image| image.text().trim() == FOLDED)
            {
                // One that has been renamed is known by its place.
                let named = self.items("images", "image").find(|old| old.get("ref") == image.get("ref"));
                named
                    .or_else(|| self.items("images", "image").nth(index))
                    .inspect(|old| image.children.clone_from(&old.children));
            }
        }
        let checked = check::check_after(&edited.0, warnings);
        (checked.template.is_some().then_some(edited), checked)
    }
}
