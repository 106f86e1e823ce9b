//! What is shared while the bodies of one file are read.

use super::curves::Curves;
use crate::step::{File, Key};
use ifc_lite_geometry::{GeometryRouter, TessellationQuality};
use model::Mesh;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::rc::Rc;

pub struct Bodies<'f> {
    pub(super) file: &'f File<'f>,
    /// The metres in the file's unit of length.
    pub metres: f64,
    pub(super) router: GeometryRouter,
    pub(super) curves: Curves<'f>,
    pub(super) meshes: RefCell<FxHashMap<Key, Option<Rc<Mesh>>>>,
}

impl<'f> Bodies<'f> {
    pub fn new(file: &'f File<'f>, metres: f64) -> Self {
        let router = GeometryRouter::with_scale_and_quality(metres, TessellationQuality::Highest);
        Self { file, metres, router, curves: Curves::new(file), meshes: RefCell::default() }
    }
}
