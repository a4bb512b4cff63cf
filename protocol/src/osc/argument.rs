//! Typed arguments of a message.

use rosc::OscType;

use crate::{
    Address, Code, GroupId, InsertId, Key, Node, Refusal, SendId, TrackId,
    midi::{Control, Endpoint, Mode},
    show::{GroupKind, Starter, Subject, Tap, TrackKind, UploadKind},
};

/// A Rust type that is one OSC argument, or none.
pub(super) trait Argument: Sized {
    /// The OSC type tag that it is written with.
    const TAG: char;
    /// Whether it may be left off the end.
    const OPTIONAL: bool = false;

    fn read(argument: Option<OscType>) -> Result<Self, Refusal>;
    fn write(self) -> Option<OscType>;
}

/// A message's arguments, taken one at a time.
pub(super) struct Arguments(pub std::vec::IntoIter<OscType>);

impl Arguments {
    pub fn take<T: Argument>(&mut self, name: &str) -> Result<T, Refusal> {
        T::read(self.0.next()).map_err(|refusal| refusal.at(name))
    }

    pub fn finish(self) -> Result<(), Refusal> {
        match self.0.len() {
            0 => Ok(()),
            extra => Err(Code::Invalid.because(format!("too many arguments, by {extra}"))),
        }
    }
}

fn expected(what: &str, found: Option<&OscType>) -> Refusal {
    let missing = if found.is_none() { ", but the argument is missing" } else { "" };
    Code::Invalid.because(format!("expected {what}{missing}"))
}

fn number(argument: Option<&OscType>) -> Option<f64> {
    match *argument? {
        OscType::Int(number) => Some(number.into()),
        OscType::Long(number) => Some(number as f64),
        OscType::Float(number) => Some(number.into()),
        OscType::Double(number) => Some(number),
        _ => None,
    }
    .filter(|number| !number.is_nan())
}

impl Argument for f32 {
    const TAG: char = 'f';

    fn read(argument: Option<OscType>) -> Result<Self, Refusal> {
        number(argument.as_ref())
            .map(|number| number as f32)
            .ok_or_else(|| expected("a number", argument.as_ref()))
    }

    fn write(self) -> Option<OscType> {
        Some(OscType::Float(self))
    }
}

macro_rules! whole_numbers {
    ($($name:ty => $tag:literal, $variant:ident, $what:literal;)*) => {$(
        impl Argument for $name {
            const TAG: char = $tag;

            fn read(argument: Option<OscType>) -> Result<Self, Refusal> {
                number(argument.as_ref())
                    .filter(|number| number.fract() == 0.0)
                    .and_then(|number| Self::try_from(number as i128).ok())
                    .ok_or_else(|| expected($what, argument.as_ref()))
            }

            fn write(self) -> Option<OscType> {
                Some(OscType::$variant(self as _))
            }
        }
    )*};
}

whole_numbers! {
    i32 => 'i', Int, "a whole number";
    u32 => 'i', Int, "a whole number, not negative";
    u64 => 'h', Long, "a whole number, not negative";
}

macro_rules! ids {
    ($($name:ident),*) => {$(
        impl Argument for $name {
            const TAG: char = 'i';

            fn read(argument: Option<OscType>) -> Result<Self, Refusal> {
                u32::read(argument).map(Self)
            }

            fn write(self) -> Option<OscType> {
                self.0.write()
            }
        }
    )*};
}

ids!(TrackId, SendId, InsertId, GroupId);

impl Argument for bool {
    const TAG: char = 'i';

    fn read(argument: Option<OscType>) -> Result<Self, Refusal> {
        if let Some(OscType::Bool(is_on)) = argument {
            Ok(is_on)
        } else {
            f32::read(argument).map(|number| number >= 0.5)
        }
    }

    fn write(self) -> Option<OscType> {
        Some(OscType::Int(self.into()))
    }
}

impl Argument for String {
    const TAG: char = 's';

    fn read(argument: Option<OscType>) -> Result<Self, Refusal> {
        match argument {
            Some(OscType::String(text)) => Ok(text),
            other => Err(expected("text", other.as_ref())),
        }
    }

    fn write(self) -> Option<OscType> {
        Some(OscType::String(self))
    }
}

macro_rules! parsed_text {
    ($($name:ident),*) => {$(
        impl Argument for $name {
            const TAG: char = 's';

            fn read(argument: Option<OscType>) -> Result<Self, Refusal> {
                String::read(argument)?.parse()
            }

            fn write(self) -> Option<OscType> {
                self.to_string().write()
            }
        }
    )*};
}

parsed_text!(
    Address, Control, Endpoint, GroupKind, Key, Mode, Node, Starter, Subject, Tap, TrackKind, UploadKind
);

impl Argument for Vec<u8> {
    const TAG: char = 'b';

    fn read(argument: Option<OscType>) -> Result<Self, Refusal> {
        match argument {
            Some(OscType::Blob(bytes)) => Ok(bytes),
            other => Err(expected("a blob", other.as_ref())),
        }
    }

    fn write(self) -> Option<OscType> {
        Some(OscType::Blob(self))
    }
}

impl<T: Argument> Argument for Option<T> {
    const TAG: char = T::TAG;
    const OPTIONAL: bool = true;

    fn read(argument: Option<OscType>) -> Result<Self, Refusal> {
        argument.map(|argument| T::read(Some(argument))).transpose()
    }

    fn write(self) -> Option<OscType> {
        self.and_then(T::write)
    }
}
