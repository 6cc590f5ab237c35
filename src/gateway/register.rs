//! The lists of plug-ins.

/// Makes a list of plug-ins. An entry is a `Type` that is in scope, or `file::Type`, which also
/// declares the module and exports the type.
///
/// `cargo fmt` does not find a module that a macro declares, so `make lint` names every file.
#[doc(hidden)]
#[macro_export]
macro_rules! register {
    (@declare $item:ident) => {};
    (@declare $module:ident $item:ident) => { mod $module; pub use $module::$item; };
    ($(#[$meta:meta])* pub const $list:ident: $type:ty = [$( $first:ident $(:: $item:ident)?, )+];) => {
        $( $crate::register!(@declare $first $($item)?); )+
        $(#[$meta])*
        pub const $list: $type = &[$( &$first $(:: $item)? ),+];
    };
}
