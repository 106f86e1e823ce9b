//! What this browser tab comes back to after a reload: the link in its address, or what its session storage names.

use examples::Example;
use leptos::prelude::*;
use storage::link::{Content, Link, is_link};
use wasm_bindgen::JsValue;

/// The key of a stored project's id, or of an example's link.
pub const OPEN: &str = "open";
/// The key of the text of a view state. Its spelling is a stored format.
pub const VIEW_STATE: &str = "outlook";
/// The key of the beginning of the link that the page itself held.
const ENCLOSED_LINK: &str = "enclosed";
/// A link begins with its length and its checksum, or else is this short.
const LETTERS_THAT_IDENTIFY: usize = 200;

fn storage_and_key(name: &str) -> Option<(web_sys::Storage, String)> {
    Some((window().session_storage().ok()??, format!("elbowroom {name} {}", window().location().pathname().ok()?)))
}

pub fn read(name: &str) -> Option<String> {
    storage_and_key(name).and_then(|(storage, key)| storage.get_item(&key).ok()?)
}

pub fn write(name: &str, text: &str) -> Option<()> {
    storage_and_key(name).and_then(|(storage, key)| storage.set_item(&key, text).ok())
}

/// A page on disk may be replaced by one that holds another project. A reload then opens that, and not what this tab made
/// of the one before.
pub fn forget_unless_from(enclosed_link: &str) -> Option<()> {
    let beginning: String = enclosed_link.chars().take(LETTERS_THAT_IDENTIFY).collect();
    if read(ENCLOSED_LINK).as_ref() == Some(&beginning) {
        return Some(());
    }
    let (storage, key) = storage_and_key(OPEN)?;
    storage.remove_item(&key).ok()?;
    write(ENCLOSED_LINK, &beginning)
}

pub fn link_in_address() -> Option<String> {
    Some(window().location().hash().ok()?.strip_prefix('#')?.to_string()).filter(|fragment| is_link(fragment))
}

/// Makes a reload open this stored project or example, and not the link that it may have come from.
pub fn return_to(project: &str) -> Option<()> {
    write(OPEN, project)?;
    link_in_address()?;
    let address = window().location().href().ok()?;
    window().history().ok()?.replace_state_with_url(&JsValue::NULL, "", address.split('#').next()).ok()
}

pub fn return_to_example(example: Example) {
    return_to(&Link { content: Content::Example(example), view_state: String::new() }.text());
}
