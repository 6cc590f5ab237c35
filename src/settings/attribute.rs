//! Declares settings once; the ns-3 attributes are made from these declarations.

pub use super::own::{Declared, OwnAttribute, OwnValues};

use crate::quantity::{self, Fault, Unit};
use crate::suggest::did_you_mean;
use std::fmt;
use std::net::Ipv4Addr;
use std::ops::RangeInclusive;
use std::time::Duration;

/// A setting's value, in the types that ns-3's attributes have.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Seconds(f64),
    Count(u64),
    Real(f64),
    Flag(bool),
    Address(Ipv4Addr),
    Text(String),
}

impl Value {
    /// Reads a value of the same kind as this one. A bare number counts `unit`.
    pub(crate) fn read_alike(&self, text: &str, unit: Option<Unit>) -> Result<Self, Fault> {
        /// ns-3 counts nanoseconds in 63 bits and a sign.
        const CLOCK_SECONDS: f64 = 9e9;
        let value = match self {
            Self::Seconds(_) => Some(quantity::read(text, unit)?)
                .filter(|seconds| seconds.abs() <= CLOCK_SECONDS)
                .map(Self::Seconds),
            Self::Count(_) => Some(Self::Count(quantity::whole(text, unit)?)),
            Self::Real(_) => Some(Self::Real(quantity::read(text, unit)?)),
            Self::Flag(_) => quantity::flag(text).map(Self::Flag),
            Self::Address(_) => text.trim().parse().ok().map(Self::Address),
            Self::Text(_) => Some(Self::Text(text.to_owned())),
        };
        value.ok_or(Fault::PLAIN)
    }

    /// As every release of ns-3 reads it without loss.
    pub(crate) fn for_ns3(&self) -> String {
        match self {
            Self::Seconds(seconds) => format!("{}ns", (seconds * 1e9).round() + 0.0),
            Self::Text(text) => text.clone(),
            other => other.to_string(),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Seconds(seconds) => write!(f, "{seconds} s"),
            Self::Count(count) => write!(f, "{count}"),
            Self::Real(real) => write!(f, "{real}"),
            Self::Flag(flag) => write!(f, "{flag}"),
            Self::Address(address) => write!(f, "{address}"),
            Self::Text(text) => write!(f, "\"{text}\""),
        }
    }
}

/// A setting that cannot be used.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum SettingError {
    #[error("{name} is {value}, but must be {allowed}")]
    Invalid {
        name: &'static str,
        value: Value,
        allowed: String,
    },
    #[error("there is no attribute {0}")]
    Unknown(String),
}

/// A Rust type that a setting can have.
pub trait Setting: Sized {
    fn to_value(&self) -> Value;
    /// On failure, what would have been allowed.
    fn from_value(value: &Value) -> Result<Self, String>;
}

/// One setting of the configuration `C`.
pub struct Attribute<C> {
    pub name: &'static str,
    pub help: &'static str,
    pub get: fn(&C) -> Value,
    pub set: fn(&mut C, &Value) -> Result<(), String>,
    /// For a derived setting: brings it in line with its inputs.
    pub follow: Option<fn(&mut C)>,
}

/// Declares a configuration struct, its `Default` and its `ATTRIBUTES`. Each line is
/// `"Name" field: Type = default [, in range] [, follows |config| value];` under its help text.
/// Fields that are no attribute follow in `and { ... }`.
macro_rules! attributes {
    (@follow $field:ident) => { None };
    (@follow $field:ident $c:ident $derive:expr) => { Some(|$c| $c.$field = $derive) };
    ($(#[$meta:meta])* pub struct $config:ident { $(
        $(#[doc = $help:literal])+
        $name:literal $field:ident: $type:ty = $default:expr
            $(, in $range:expr)? $(, follows |$c:ident| $derive:expr)?;
    )* } $(and { $( $(#[$doc:meta])* $other:ident: $other_type:ty, )+ })?) => {
        $(#[$meta])*
        #[derive(Clone)]
        pub struct $config {
            $( $(#[doc = $help])+ pub $field: $type, )*
            $($( $(#[$doc])* pub $other: $other_type, )+)?
        }

        impl Default for $config {
            fn default() -> Self {
                Self { $( $field: $default, )* $($( $other: Default::default(), )+)? }
            }
        }

        impl $config {
            /// Inputs come before the settings that follow them.
            pub const ATTRIBUTES: &[$crate::attribute::Attribute<Self>] = &[$(
                $crate::attribute::Attribute {
                    name: $name,
                    help: concat!($($help),+).trim_ascii(),
                    get: |config| $crate::attribute::Setting::to_value(&config.$field),
                    set: |config, value| {
                        let parsed = <$type as $crate::attribute::Setting>::from_value(value);
                        $( let parsed = $crate::attribute::within(parsed, $range); )?
                        config.$field = parsed?;
                        Ok(())
                    },
                    follow: attributes!(@follow $field $($c $derive)?),
                },
            )*];
        }
    };
}
pub(crate) use attributes;

const LONGEST: Duration = Duration::from_secs(1_000_000);
/// The range of a timer that would spin at zero.
pub const POSITIVE: RangeInclusive<Duration> = Duration::from_millis(1)..=LONGEST;
/// The range of a timer that may be zero.
pub const ANY_SPAN: RangeInclusive<Duration> = Duration::ZERO..=LONGEST;

pub fn within<T: Setting + PartialOrd>(
    parsed: Result<T, String>,
    range: RangeInclusive<T>,
) -> Result<T, String> {
    parsed
        .ok()
        .filter(|value| range.contains(value))
        .ok_or_else(|| {
            format!(
                "from {} to {}",
                range.start().to_value(),
                range.end().to_value()
            )
        })
}

/// The choice whose name is `value` in any letter case.
pub fn choose<T>(
    value: &Value,
    choices: impl IntoIterator<Item = (&'static str, T)>,
) -> Result<T, String> {
    let mut names = Vec::new();
    for (name, choice) in choices {
        if matches!(value, Value::Text(text) if text.trim().eq_ignore_ascii_case(name)) {
            return Ok(choice);
        }
        names.push(name);
    }
    let hint = match value {
        Value::Text(text) => did_you_mean(text, names.iter().copied()),
        _ => None,
    };
    let hint = hint.map(|hint| format!("; {hint}")).unwrap_or_default();
    Err(format!("one of {}{hint}", names.join(", ")))
}

/// Declares an enum that is set by the names of its variants.
macro_rules! choice {
    ($(#[$meta:meta])* pub enum $name:ident { $( $(#[$doc:meta])* $variant:ident, )+ }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name { $( $(#[$doc])* $variant, )+ }

        impl $crate::attribute::Setting for $name {
            fn to_value(&self) -> $crate::attribute::Value {
                $crate::attribute::Value::Text(format!("{self:?}"))
            }

            fn from_value(value: &$crate::attribute::Value) -> Result<Self, String> {
                $crate::attribute::choose(value, [$( (stringify!($variant), Self::$variant), )+])
            }
        }
    };
}
pub(crate) use choice;

macro_rules! settings {
    ($( $type:ty: $variant:ident, $to:expr, $from:expr, $allowed:literal; )*) => {$(
        impl Setting for $type {
            fn to_value(&self) -> Value {
                Value::$variant($to(*self))
            }

            fn from_value(value: &Value) -> Result<Self, String> {
                let Value::$variant(inner) = value else { return Err($allowed.into()) };
                $from(*inner).ok_or_else(|| $allowed.into())
            }
        }
    )*};
}

settings! {
    Duration: Seconds, |span: Self| span.as_secs_f64(), |s| Self::try_from_secs_f64(s).ok(), "a time";
    u8: Count, u64::from, |count| Self::try_from(count).ok(), "from 0 to 255";
    u32: Count, u64::from, |count| Self::try_from(count).ok(), "from 0 to 4294967295";
    f64: Real, Self::from, |real: Self| real.is_finite().then_some(real), "a finite number";
    bool: Flag, Self::from, Some, "true or false";
    Ipv4Addr: Address, Self::from, Some, "an IPv4 address";
}
