//! The compound file: its version, its password, its streams and their properties.

use crate::bytes::Bytes;
use cfb::CompoundFile;
use model::*;
use rustc_hash::FxHashMap;
use std::fmt::Display;
use std::io::{Cursor, Read};

const PASSWORDS: u32 = 0x3540_0000;
const PASSWORD_TO_OPEN: u8 = 1;
const HASH_OF_PASSWORD_TO_OPEN: u32 = 0x3540_0004;
const MASK: u32 = 0x3540_0007;

fn refusal(code: Code, cause: impl Display, remedy: &str) -> Fault {
    Fault::new(code, "The file", format!("it is {cause}"), remedy.to_string())
}

pub fn damaged(cause: impl Display) -> Fault {
    let remedy = "Copy it again. If MS Project can open it, choose File > Save As there, save it as XML Format (.xml), \
                  and open that";
    refusal(Code::Unreadable, format_args!("an MS Project .mpp file that is cut off or damaged ({cause})"), remedy)
}

pub fn check_xml_size(bytes: u64) -> Result<(), Fault> {
    limits::check_file_size(bytes).map_err(|fault| Fault {
        cause: message!["once turned into XML, ", fault.cause],
        remedy: "Split it into smaller projects".into(),
        ..fault
    })
}

#[derive(Default)]
pub struct Properties(FxHashMap<u32, Vec<u8>>);

impl Properties {
    /// MS Project opens files in which the list breaks off, so those properties that are whole count.
    fn read(stream: &[u8]) -> Self {
        let mut properties = Self::default();
        let mut offset = 16;
        for _ in 0..stream.u16_at(12).unwrap_or(0) {
            let (Some(size), Some(key)) = (stream.size_at(offset), stream.u32_at(offset + 4)) else { break };
            let Some(value) = stream.part(offset + 12, size) else { break };
            properties.0.insert(key, value.into());
            offset += 12 + size.next_multiple_of(2);
        }
        properties
    }

    pub fn get(&self, key: u32) -> Option<&[u8]> {
        self.0.get(&key).map(Vec::as_slice)
    }

    fn byte(&self, key: u32) -> u8 {
        self.get(key).and_then(|value| value.first().copied()).unwrap_or(0)
    }
}

pub struct Container<'a> {
    file: CompoundFile<Cursor<&'a [u8]>>,
    file_size: u64,
    /// 12 or 14.
    pub version: u8,
    /// The byte that hides some streams of a file with a password for saving.
    mask: u8,
    pub settings: Properties,
}

impl<'a> Container<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, Fault> {
        let file = CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
        let version = version_of(&file)?;
        let mut container =
            Self { file, file_size: bytes.len() as u64, version, mask: 0, settings: Properties::default() };
        let root = Properties::read(&container.read(&format!("/Props{version}"))?);
        let passwords = root.byte(PASSWORDS);
        if passwords & PASSWORD_TO_OPEN != 0 && (version == 12 || root.get(HASH_OF_PASSWORD_TO_OPEN).is_some()) {
            let remedy = "In MS Project, choose File > Save As, clear the password under Tools > General Options, \
                          and open that copy";
            return Err(refusal(Code::Unreadable, "an MS Project .mpp file with a password", remedy));
        }
        if passwords != 0 && root.byte(MASK) != 0 {
            container.mask = !root.byte(MASK);
        }
        container.settings = container.properties("Props")?;
        Ok(container)
    }

    /// The size that a stream states can be false, so no more is read than the file holds.
    fn read(&mut self, path: &str) -> Result<Vec<u8>, Fault> {
        let mut bytes = Vec::new();
        if self.file.is_stream(path) {
            let stream = self.file.open_stream(path).map_err(damaged)?;
            stream.take(self.file_size).read_to_end(&mut bytes).map_err(damaged)?;
        }
        Ok(bytes)
    }

    /// A stream of the project's folder. One that is missing is empty.
    pub fn stream(&mut self, path: &str) -> Result<Vec<u8>, Fault> {
        self.read(&format!("/   1{}/{path}", self.version))
    }

    pub fn unmask(&self, stream: &mut [u8]) {
        for byte in stream {
            *byte ^= self.mask;
        }
    }

    pub fn properties(&mut self, path: &str) -> Result<Properties, Fault> {
        let mut stream = self.stream(path)?;
        self.unmask(&mut stream);
        Ok(Properties::read(&stream))
    }
}

fn version_of(file: &CompoundFile<Cursor<&[u8]>>) -> Result<u8, Fault> {
    let remedy = "In MS Project, choose File > Save As, save it as XML Format (.xml) or in the format of \
                  MS Project 2007 or later, and open that";
    let older = |product| {
        refusal(Code::Version, format_args!("an .mpp file of {product}, which is older than Elbowroom reads"), remedy)
    };
    if file.is_stream("/Props14") {
        Ok(14)
    } else if file.is_stream("/Props12") {
        Ok(12)
    } else if file.is_stream("/Props9") {
        Err(older("MS Project 2000 to 2003"))
    } else if file.is_storage("/   1") {
        Err(older("MS Project 98"))
    } else {
        let cause = "an Office file with an MS Project plan inside it, or an .mpp file of an unknown version";
        Err(refusal(Code::Unreadable, cause, remedy))
    }
}
