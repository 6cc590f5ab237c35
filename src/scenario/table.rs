//! Declares parameters together with the typed values that they are read into.

use super::syntax::Syntax;

/// A type that a parameter is read into.
pub(super) trait Field: Sized {
    /// From a canonical spelling. `None` means that the type contradicts the parameter's kind.
    fn from_canonical(text: &str) -> Option<Self>;
}

macro_rules! parsed_fields {
    ($($type:ty),*) => {$(
        impl Field for $type {
            fn from_canonical(text: &str) -> Option<Self> {
                text.parse().ok()
            }
        }
    )*};
}

parsed_fields!(bool, u32, u64, f64, String);

impl<T: Syntax> Field for T {
    fn from_canonical(text: &str) -> Option<Self> {
        T::read(text).ok()
    }
}

/// `None` where the parameter holds a word such as `all` or `auto`.
impl<T: Field> Field for Option<T> {
    fn from_canonical(text: &str) -> Option<Self> {
        Some(T::from_canonical(text))
    }
}

/// Empty where the parameter holds a word such as `none`.
impl<T: Syntax> Field for Vec<T> {
    fn from_canonical(text: &str) -> Option<Self> {
        let items = text.split(' ');
        Some(items.filter_map(|item| T::read(item).ok()).collect())
    }
}

/// A struct with a field for each parameter: `field: Type = name, default, kind, help;`.
macro_rules! parameters {
    (
        $(#[$doc:meta])*
        struct $group:ident {
            $($field:ident: $type:ty = $name:literal, $default:expr, $kind:expr, $help:expr;)*
        }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Debug)]
        pub(crate) struct $group {
            $(pub $field: $type,)*
        }

        impl $group {
            pub const PARAMETERS: &[$crate::scenario::Parameter] = &[$(
                $crate::scenario::Parameter {
                    name: $name,
                    default: $default,
                    kind: $kind,
                    help: $help,
                },
            )*];

            pub fn read(values: &$crate::scenario::resolved::Values) -> Self {
                Self {$(
                    $field: $crate::scenario::table::Field::from_canonical(&values[$name])
                        .expect(concat!($name, " has the wrong type for its kind")),
                )*}
            }
        }
    };
}

/// An enum for a parameter that takes one of a few words. `KIND` is that parameter's kind.
macro_rules! choice {
    ($(#[$doc:meta])* enum $choice:ident { $($variant:ident = $word:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum $choice {
            $($variant,)*
        }

        impl $choice {
            pub(in crate::scenario) const KIND: $crate::scenario::value::Kind =
                $crate::scenario::value::Kind::Choice(&[$($word),*]);
        }

        impl $crate::scenario::table::Field for $choice {
            fn from_canonical(text: &str) -> Option<Self> {
                match text {
                    $($word => Some(Self::$variant),)*
                    _ => None,
                }
            }
        }

        impl std::fmt::Display for $choice {
            fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                f.write_str(match self {
                    $(Self::$variant => $word,)*
                })
            }
        }
    };
}

pub(super) use {choice, parameters};
