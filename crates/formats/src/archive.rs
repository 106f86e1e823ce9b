//! Files that are not text: zip archives, which are opened within the limit on size, and formats that are only
//! recognised.

use crate::text::unmarked_utf16;
use encoding_rs::Encoding;
use model::*;
use std::io::{self, Cursor, Read};

pub const SAVE_AS_XLSX: &str = "In Excel, choose File > Save As, save it as .xlsx or .csv, and open that";
const FROM_MS_PROJECT: &str = "In MS Project, choose File > Save As, save it as XML Format (.xml), and open that";
const FROM_ASTA: &str =
    "In Asta Powerproject, choose File > Export, write MS Project XML or Primavera XER, and open that";

pub enum Contents {
    /// Text, or an .mpp file.
    Unpacked,
    Workbook,
    /// An archive of one file, as P6 can export, or of one building model and what goes with it.
    OneFile(Vec<u8>),
}

pub fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

pub fn look_into(bytes: &[u8]) -> Result<Contents, Fault> {
    if is_zip(bytes) {
        return unzip(bytes);
    }
    foreign(bytes)
        .map_or(Ok(Contents::Unpacked), |(cause, remedy)| Err(Fault::new(Code::Unreadable, "The file", cause, remedy)))
}

/// Whether a compound file has a stream whose name begins so.
fn has_stream(bytes: &[u8], name: &str) -> bool {
    let name: Vec<u8> = name.encode_utf16().flat_map(u16::to_le_bytes).collect();
    // The entries of such a file's directory lie at multiples of 128 bytes.
    bytes.chunks(128).any(|entry| entry.starts_with(&name))
}

/// It holds for files of any version of MS Project, and for damaged ones, so that their reader can say what is wrong.
pub fn is_mpp(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0xD0, 0xCF, 0x11, 0xE0]) && (has_stream(bytes, "Props") || has_stream(bytes, "TBkndTask"))
}

/// What the file is, and how to get one that can be read.
fn foreign(bytes: &[u8]) -> Option<(&'static str, String)> {
    let head = &bytes[..bytes.len().min(512)];
    let has_stream = |name| has_stream(bytes, name);
    let any_of_them = || {
        format!("For an .mpp file: {FROM_MS_PROJECT}. For a .pp file: {FROM_ASTA}. For an .xls file: {SAVE_AS_XLSX}")
    };
    Some(match head {
        [0xD0, 0xCF, 0x11, 0xE0, ..] if has_stream("EncryptedPackage") => {
            ("it is a workbook with a password", "Save a copy without the password, and open that".into())
        }
        _ if is_mpp(bytes) => return None,
        [0xD0, 0xCF, 0x11, 0xE0, ..] if has_stream("Workbook") || has_stream("Book") => {
            ("it is an old Excel .xls file, which Elbowroom cannot read", SAVE_AS_XLSX.into())
        }
        [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            ("it is a binary Office file, such as .xls or a damaged .mpp, which Elbowroom cannot read", any_of_them())
        }
        _ if head.starts_with(b"MPX,") || head.starts_with(b"MPX;") => {
            ("it is an MS Project .mpx file, which Elbowroom cannot read", FROM_MS_PROJECT.into())
        }
        _ if head.starts_with(b"SQLite format 3")
            || head.starts_with(b"\0\x01\0\0Standard ")
            || head.starts_with(b"\0\x000000") =>
        {
            ("it is a database, as an Asta Powerproject .pp file is, which Elbowroom cannot read", FROM_ASTA.into())
        }
        _ if is_binary(head) => ("it is not text, and its format is not one that Elbowroom reads", any_of_them()),
        _ => return None,
    })
}

fn is_binary(head: &[u8]) -> bool {
    let unpadded = head.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
    // Databases leave a zero byte in a text now and then.
    let has_many_zeros = head[..unpadded].iter().filter(|&&byte| byte == 0).count() * 100 > unpadded;
    Encoding::for_bom(head).is_none() && unmarked_utf16(head).is_none() && has_many_zeros
}

/// Everything is unpacked once to be measured, since the sizes that an archive states can be false.
fn unzip(bytes: &[u8]) -> Result<Contents, Fault> {
    let damaged = |error: &dyn std::fmt::Display| {
        Fault::new(
            Code::Unreadable,
            "The file",
            format!("it is a zip archive or workbook that is cut off or damaged ({error})"),
            "Save or copy it again",
        )
    };
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(&error))?;
    let mut unpacked = 0;
    let mut files = Vec::new();
    let mut models = Vec::new();
    let mut is_workbook = false;
    for nth in 0..archive.len() {
        let entry = archive.by_index(nth).map_err(|error| damaged(&error))?;
        let name = String::from_utf8_lossy(entry.name_raw()).to_lowercase().replace('\\', "/");
        is_workbook |= name.ends_with("workbook.xml");
        if entry.is_file() && !name.starts_with("__macosx") {
            files.push(nth);
            if name.ends_with(".ifc") || name.ends_with(".ifcxml") {
                models.push(nth);
            }
        }
        let room = limits::FILE_BYTES + 1 - unpacked;
        unpacked += if entry.size() >= room {
            room
        } else {
            io::copy(&mut entry.take(room), &mut io::sink()).map_err(|error| damaged(&error))?
        };
        limits::check_file_size(unpacked).map_err(|fault| Fault {
            cause: message!["once unpacked, ", fault.cause],
            remedy: "Split it into smaller files".into(),
            ..fault
        })?;
    }
    match (&files[..], &models[..]) {
        _ if is_workbook => Ok(Contents::Workbook),
        (_, [_, _, ..]) => {
            let cause = format!("it is a zip archive of {} IFC models", models.len());
            Err(Fault::new(Code::Unreadable, "The file", cause, "Unpack it and open one of them"))
        }
        (&[only], _) | (_, &[only]) => {
            let mut inner = Vec::with_capacity(unpacked as usize);
            archive
                .by_index(only)
                .map_err(|error| damaged(&error))?
                .read_to_end(&mut inner)
                .map_err(|error| damaged(&error))?;
            foreign(&inner).map_or(Ok(Contents::OneFile(inner)), |(cause, remedy)| {
                Err(Fault::new(Code::Unreadable, "The file in the archive", cause, remedy))
            })
        }
        _ => {
            let cause = "it is a zip archive, but neither an .xlsx workbook nor a single file";
            Err(Fault::new(
                Code::Unreadable,
                "The file",
                cause,
                "Unpack it and open the schedule; save an .ods or .xlsb sheet as .xlsx",
            ))
        }
    }
}

pub fn unknown_format(cause: &str) -> Fault {
    let remedy = "Open a P6 file (.xer, .xml), an MS Project file (.mpp, .xml), a task list (.xlsx, .csv), \
                  an IFC model (.ifc, .ifczip), an Elbowroom project (.json), \
                  a PSPLIB file (.sm) or a Patterson file (.rcp)";
    Fault::new(Code::Unreadable, "The file", cause, remedy)
}
