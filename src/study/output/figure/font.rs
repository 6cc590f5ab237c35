//! The font that is built into the command: it measures every text, and the PDFs embed it.

use std::sync::LazyLock;

use ttf_parser::Face;

/// For SVG, where the viewer chooses. The others are about as wide.
pub const FAMILIES: &str = "DejaVu Sans Condensed, Helvetica, Arial, sans-serif";

static FACE: LazyLock<Face> =
    LazyLock::new(|| Face::parse(bytes(), 0).expect("the built-in font is sound"));

pub fn bytes() -> &'static [u8] {
    dejavu::sans_condensed::regular()
}

/// With the code point for each character that the font lacks, as in the tables.
pub fn spell(text: &str) -> String {
    let mut spelled = String::new();
    for c in text.chars() {
        match c.is_ascii() || FACE.glyph_index(c).is_some() {
            true => spelled.push(c),
            false => spelled += &format!("[U+{:04X}]", u32::from(c)),
        }
    }
    spelled
}

/// In shares of the font's size.
pub fn width(text: &str) -> f32 {
    let advance = |c| FACE.glyph_hor_advance(FACE.glyph_index(c)?);
    let units: f32 = spell(text).chars().filter_map(advance).map(f32::from).sum();
    units / f32::from(FACE.units_per_em())
}
