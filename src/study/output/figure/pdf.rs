//! Has plotters draw on a PDF page, with the glyphs that it uses embedded.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::BuildHasher;
use std::io;

use pdf_writer::types::{CidFontType, FontFlags, LineJoinStyle, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Finish, Name, Pdf, Rect, Ref, Str};
use plotters_backend::text_anchor::{HPos, VPos};
use plotters_backend::{
    BackendColor, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind, FontTransform,
};
use rustc_hash::FxBuildHasher;
use subsetter::GlyphRemapper;
use ttf_parser::GlyphId;

use super::font::{self, FACE};
use super::{LEADING, PT, Place};

const FONT: Name = Name(b"F");
const IDENTITY: SystemInfo = SystemInfo {
    registry: Str(b"Adobe"),
    ordering: Str(b"Identity"),
    supplement: 0,
};

type Drawn = Result<(), DrawingErrorKind<io::Error>>;

pub struct Page {
    size: Place,
    content: Content,
    glyphs: GlyphRemapper,
    /// By the glyphs' new numbers, so that text can be searched and copied.
    letters: BTreeMap<u16, char>,
    /// In per cent.
    opacities: BTreeSet<u8>,
}

impl Page {
    pub fn new(size: Place) -> Self {
        let mut content = Content::new();
        content.set_line_join(LineJoinStyle::RoundJoin);
        Self {
            size,
            content,
            glyphs: GlyphRemapper::new(),
            letters: BTreeMap::new(),
            opacities: BTreeSet::new(),
        }
    }

    /// In points, from the lower left.
    fn at(&self, (x, y): Place) -> [f32; 2] {
        [x, self.size.1 - y].map(|units| units as f32 / PT as f32)
    }

    fn trace(&mut self, places: impl IntoIterator<Item = Place>) {
        for (index, place) in places.into_iter().enumerate() {
            match (index, self.at(place)) {
                (0, [x, y]) => self.content.move_to(x, y),
                (_, [x, y]) => self.content.line_to(x, y),
            };
        }
    }

    pub fn finish(self) -> io::Result<Vec<u8>> {
        let [catalog, pages, page, content, font] = [1, 2, 3, 4, 5].map(Ref::new);
        let mut pdf = Pdf::new();
        // pdfLaTeX warns of a later version than it writes.
        pdf.set_version(1, 4);
        pdf.catalog(catalog).pages(pages);
        pdf.pages(pages).kids([page]).count(1);
        let [width, height] = self.at((self.size.0, 0));
        let mut page = pdf.page(page);
        page.parent(pages).contents(content);
        page.media_box(Rect::new(0.0, 0.0, width, height));
        let mut resources = page.resources();
        resources.fonts().pair(FONT, font);
        let mut states = resources.ext_g_states();
        for &opacity in &self.opacities {
            let state = states.insert(Name(format!("O{opacity}").as_bytes()));
            state.dict().pair(Name(b"ca"), f32::from(opacity) / 100.0);
        }
        states.finish();
        resources.finish();
        page.finish();
        self.embed_font(&mut pdf, font)?;
        pdf.stream(content, &self.content.finish());
        Ok(pdf.finish())
    }

    /// Takes the objects from `font` on.
    fn embed_font(&self, pdf: &mut Pdf, font: Ref) -> io::Result<()> {
        let [glyphs, descriptor, file, letters] = [1, 2, 3, 4].map(|n| Ref::new(font.get() + n));
        // Six capitals tell one subset from another.
        let hash = FxBuildHasher.hash_one(&self.letters).to_le_bytes();
        let tag = String::from_iter(hash[..6].iter().map(|byte| char::from(b'A' + byte % 26)));
        let name = format!("{tag}+{}", font::NAME);
        let name = Name(name.as_bytes());
        let size = |units: i16| 1000.0 * font::ems(units);
        let advance = |glyph| 1000.0 * font::advance(GlyphId(glyph));
        let bounds = FACE.global_bounding_box();
        let [x1, y1, x2, y2] = [bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max].map(size);

        pdf.type0_font(font)
            .base_font(name)
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(glyphs)
            .to_unicode(letters);
        pdf.cid_font(glyphs)
            .subtype(CidFontType::Type2)
            .base_font(name)
            .system_info(IDENTITY)
            .font_descriptor(descriptor)
            .cid_to_gid_map_predefined(Name(b"Identity"))
            .widths()
            .consecutive(0, self.glyphs.remapped_gids().map(advance));
        pdf.font_descriptor(descriptor)
            .name(name)
            .flags(FontFlags::SYMBOLIC)
            .bbox(Rect::new(x1, y1, x2, y2))
            .italic_angle(0.0)
            .ascent(size(FACE.ascender()))
            .descent(size(FACE.descender()))
            .cap_height(size(FACE.capital_height().unwrap_or(FACE.ascender())))
            .stem_v(80.0)
            .font_file2(file);
        let subset = subsetter::subset(font::bytes(), 0, &self.glyphs).map_err(io::Error::other)?;
        pdf.stream(file, &subset)
            .pair(Name(b"Length1"), subset.len() as i32);
        let mut map = UnicodeCmap::new(Name(b"Letters"), IDENTITY);
        (self.letters.iter()).for_each(|(glyph, letter)| map.pair(*glyph, *letter));
        pdf.cmap(letters, &map.finish());
        Ok(())
    }
}

fn rgb(BackendColor { rgb: (r, g, b), .. }: BackendColor) -> [f32; 3] {
    [r, g, b].map(|part| (f32::from(part) / 0.255).round() / 1000.0)
}

impl DrawingBackend for &mut Page {
    type ErrorType = io::Error;

    fn get_size(&self) -> (u32, u32) {
        (self.size.0 as u32, self.size.1 as u32)
    }

    fn ensure_prepared(&mut self) -> Drawn {
        Ok(())
    }

    fn present(&mut self) -> Drawn {
        Ok(())
    }

    /// Plotters falls back on this for any shape that is not drawn here.
    fn draw_pixel(&mut self, _: Place, _: BackendColor) -> Drawn {
        Err(DrawingErrorKind::DrawingError(
            io::ErrorKind::Unsupported.into(),
        ))
    }

    fn draw_line<S: BackendStyle>(&mut self, from: Place, to: Place, style: &S) -> Drawn {
        self.draw_path([from, to], style)
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = Place>>(
        &mut self,
        path: I,
        style: &S,
    ) -> Drawn {
        let [r, g, b] = rgb(style.color());
        self.content.set_stroke_rgb(r, g, b);
        self.content
            .set_line_width(style.stroke_width() as f32 / PT as f32);
        self.trace(path);
        self.content.stroke();
        Ok(())
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = Place>>(
        &mut self,
        corners: I,
        style: &S,
    ) -> Drawn {
        let [r, g, b] = rgb(style.color());
        self.content.save_state().set_fill_rgb(r, g, b);
        if let opacity @ ..100 = (style.color().alpha * 100.0).round() as u8 {
            self.opacities.insert(opacity);
            self.content
                .set_parameters(Name(format!("O{opacity}").as_bytes()));
        }
        self.trace(corners);
        self.content.fill_nonzero().restore_state();
        Ok(())
    }

    fn draw_text<S: BackendTextStyle>(&mut self, text: &str, style: &S, place: Place) -> Drawn {
        let mut codes = Vec::new();
        for (letter, glyph) in font::glyphs(text) {
            let code = self.glyphs.remap(glyph.0);
            self.letters.insert(code, letter);
            codes.extend(code.to_be_bytes());
        }
        let size = (style.size() / LEADING).round() as f32 / PT as f32;
        let back = size
            * font::width(text)
            * match style.anchor().h_pos {
                HPos::Left => 0.0,
                HPos::Center => 0.5,
                HPos::Right => 1.0,
            };
        // As far as plotters moves the baseline in SVG.
        let down = size
            * match style.anchor().v_pos {
                VPos::Top => 0.76,
                VPos::Center => 0.27,
                VPos::Bottom => -0.27,
            };
        let ([x, y], [r, g, b]) = (self.at(place), rgb(style.color()));
        let matrix = match style.transform() {
            FontTransform::Rotate270 => [0.0, 1.0, -1.0, 0.0, x + down, y - back],
            _ => [1.0, 0.0, 0.0, 1.0, x - back, y - down],
        };
        self.content.set_fill_rgb(r, g, b).begin_text();
        self.content.set_font(FONT, size).set_text_matrix(matrix);
        self.content.show(Str(&codes)).end_text();
        Ok(())
    }
}
