//! Reads one input and decides its language.

use std::{
    fs::{self, File},
    io::{self, Read},
    path::{Path, PathBuf},
    sync::Arc,
};

use requote_args::{ByteSize, InputArgs};
use requote_syntax::{Diagnostic, Dialect, TextRange, TextSize};

use super::{
    Skip,
    encoding::{self, Codec, DecodeError},
};
use crate::{
    config::Config,
    report::{Report, Rule},
};

/// Something to work on, not yet read.
pub(crate) struct Input {
    /// The path as it is shown, and opened.
    pub(crate) path: PathBuf,
    pub(crate) origin: Origin,
    pub(crate) config: Arc<Config>,
}

pub(crate) enum Origin {
    /// On the command line, so whatever is wrong with it is an error.
    Named,
    /// Met in a folder, and skipped unless it is text in a known language.
    Walked,
    /// In git's index; chosen like a walked file.
    Staged {
        content: Vec<u8>,
        is_executable: bool,
    },
    /// A file or a folder that is not read.
    Skipped(Skip),
    /// The text of an option.
    Argument(Vec<u8>),
    Stdin {
        skip: Option<Skip>,
    },
}

/// The text of an input.
pub(crate) struct Source {
    pub(crate) text: String,
    pub(crate) dialect: Dialect,
    pub(crate) codec: Codec,
}

impl Source {
    pub(crate) fn bytes(&self) -> &[u8] {
        self.codec.original(&self.text)
    }

    /// An edited text in the encoding that this one came in.
    pub(crate) fn encode(&self, path: &Path, new: String) -> Result<Vec<u8>, Report> {
        let encoded = self.codec.reencode(&self.text, new);
        encoded.map_err(|error| Report::error(path, Rule::Encoding, error.to_string()))
    }
}

/// The language asked for on the command line, and the flag that does it.
#[derive(Clone, Copy)]
pub(crate) struct DialectFlag {
    pub(crate) name: &'static str,
    pub(crate) value: Option<Dialect>,
}

impl Input {
    /// Gives `None` for a file that is to be skipped.
    pub(crate) fn read(
        &self,
        args: &InputArgs,
        flag: DialectFlag,
    ) -> Result<Option<Source>, Report> {
        let (dialect, bytes) = match &self.origin {
            Origin::Named | Origin::Argument(_) | Origin::Stdin { .. } => {
                let bytes = self.bytes(args.max_file_size)?;
                let dialect = flag.value.or_else(|| self.config.dialect_of(&self.path));
                let dialect = dialect.or_else(|| by_shebang(&bytes, args));
                (dialect.ok_or_else(|| self.unknown_language(flag))?, bytes)
            }
            Origin::Skipped(_) => return Ok(None),
            Origin::Walked | Origin::Staged { .. } => {
                let Some(dialect) = self.own_dialect(args, flag) else { return Ok(None) };
                let is_binary = |bytes: &[u8]| encoding::is_binary(bytes, args.encoding);
                match self.bytes(args.max_file_size) {
                    Ok(bytes) if is_binary(&bytes) => return Ok(None),
                    Err(_) if self.head().is_some_and(|head| is_binary(&head)) => return Ok(None),
                    bytes => (dialect, bytes?),
                }
            }
        };
        let (codec, text) = decode(&self.path, bytes, args.encoding)?;
        Ok(Some(Source { text, dialect, codec }))
    }

    /// Whether this was met in a folder, and is in none of the languages asked for.
    pub(crate) fn is_foreign(&self, args: &InputArgs, flag: DialectFlag) -> bool {
        matches!(self.origin, Origin::Walked) && self.own_dialect(args, flag).is_none()
    }

    /// For a file that nobody named, the flag is a filter: it must not turn a README into code.
    fn own_dialect(&self, args: &InputArgs, flag: DialectFlag) -> Option<Dialect> {
        let dialect =
            self.config.dialect_of(&self.path).or_else(|| by_shebang(&self.script_head()?, args));
        dialect.filter(|dialect| flag.value.is_none_or(|only| only == *dialect))
    }

    pub(crate) fn bytes(&self, limit: ByteSize) -> Result<Vec<u8>, Report> {
        let bytes = match &self.origin {
            Origin::Named | Origin::Walked | Origin::Skipped(_) => read_file(&self.path, limit),
            Origin::Staged { content: bytes, .. } | Origin::Argument(bytes) => {
                read_limited(&bytes[..], bytes.len() as u64, limit)
            }
            Origin::Stdin { .. } => read_limited(io::stdin().lock(), 0, limit),
        };
        bytes.map_err(|error| match error.kind() {
            io::ErrorKind::FileTooLarge => {
                let message = format!("{error}; `--max-file-size` raises it");
                Report::error(&self.path, Rule::Limit, message)
            }
            _ => Report::io(&self.path, "cannot read", &error),
        })
    }

    /// The start of a file that could be a script: one without an extension, or an executable.
    fn script_head(&self) -> Option<Vec<u8>> {
        let is_candidate = self.path.extension().is_none()
            || match self.origin {
                Origin::Staged { is_executable, .. } => is_executable,
                _ => fs::metadata(&self.path).is_ok_and(|metadata| is_executable(&metadata)),
            };
        is_candidate.then(|| self.head()).flatten()
    }

    fn head(&self) -> Option<Vec<u8>> {
        const LEN: usize = 512;
        if let Origin::Staged { content: bytes, .. } = &self.origin {
            return Some(bytes[..bytes.len().min(LEN)].to_vec());
        }
        let mut head = Vec::with_capacity(LEN);
        File::open(&self.path).ok()?.take(LEN as u64).read_to_end(&mut head).ok()?;
        Some(head)
    }

    fn unknown_language(&self, flag: DialectFlag) -> Report {
        let names: Vec<_> = Dialect::ALL.iter().map(|dialect| dialect.name()).collect();
        let (what, or_else) = match self.origin {
            Origin::Stdin { .. } => ("standard input", " or a file with `--stdin-filename`"),
            Origin::Argument(_) => ("this text", ""),
            _ => ("this file from its extension", ""),
        };
        let (flag, names) = (flag.name, names.join(", "));
        let message = format!(
            "cannot tell the language of {what}; name one with `{flag}` ({names}){or_else}"
        );
        Report::error(&self.path, Rule::UnknownLanguage, message)
    }
}

/// Reads a file that is no source, such as a configuration.
pub(crate) fn read_text(path: &Path, limit: ByteSize) -> Result<String, Report> {
    let bytes = read_file(path, limit).map_err(|error| Report::io(path, "cannot read", &error))?;
    let decoded = Codec::decode(bytes, None).map(|(_, text)| text);
    decoded.map_err(|_| Report::error(path, Rule::Encoding, "this file is not UTF-8"))
}

fn by_shebang(head: &[u8], args: &InputArgs) -> Option<Dialect> {
    Dialect::from_shebang(&encoding::first_line(head, args.encoding))
}

fn decode(
    path: &Path,
    bytes: Vec<u8>,
    label: Option<&'static encoding_rs::Encoding>,
) -> Result<(Codec, String), Report> {
    Codec::decode(bytes, label).map_err(|error| {
        let message = error.to_string();
        let DecodeError::Malformed { text_before: mut text, .. } = error else {
            return Report::error(path, Rule::Encoding, message);
        };
        let start = TextSize::try_from(text.len()).unwrap_or_default();
        text.push(char::REPLACEMENT_CHARACTER);
        let diagnostic = Diagnostic::error(TextRange::empty(start), message);
        Report::of_diagnostics(path, text, Rule::Encoding, vec![diagnostic])
    })
}

fn read_file(path: &Path, limit: ByteSize) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    read_limited(file, size, limit)
}

/// With so few sizes, the allocator hands the same memory to one file after another.
const BUFFER_SIZES: [usize; 3] = [4 << 10, 64 << 10, 512 << 10];

/// `expected` is only a hint: a pipe has no size, and a file may grow.
fn read_limited(reader: impl Read, expected: u64, limit: ByteSize) -> io::Result<Vec<u8>> {
    let too_large = || {
        let message = format!("the input is larger than the limit of {limit}");
        io::Error::new(io::ErrorKind::FileTooLarge, message)
    };
    if expected > limit.0 {
        return Err(too_large());
    }
    let mut reader = reader.take(limit.0.saturating_add(1));
    let expected = usize::try_from(expected).map_err(|_| too_large())?;
    let mut bytes = Vec::new();
    // With room for one byte more, a single call reads a file and shows that it has ended.
    let room = BUFFER_SIZES.into_iter().find(|size| *size > expected);
    bytes.try_reserve_exact(room.unwrap_or(expected + 1))?;
    bytes.resize(expected + 1, 0);
    let first = match reader.read(&mut bytes) {
        Err(error) if error.kind() == io::ErrorKind::Interrupted => 0,
        first => first?,
    };
    bytes.truncate(first);
    if first == 0 || first != expected {
        reader.read_to_end(&mut bytes)?;
    }
    if bytes.len() as u64 > limit.0 { Err(too_large()) } else { Ok(bytes) }
}

#[cfg(unix)]
fn is_executable(metadata: &fs::Metadata) -> bool {
    std::os::unix::fs::MetadataExt::mode(metadata) & 0o111 != 0
}

#[cfg(not(unix))]
fn is_executable(_: &fs::Metadata) -> bool {
    false
}
