//! An indexed model, which the parts of the reader look things up in.

use crate::bodies::Bodies;
use crate::relations::Relations;
use crate::step::File;

pub struct Model<'f> {
    pub file: &'f File<'f>,
    pub relations: Relations,
    pub bodies: Bodies<'f>,
}
