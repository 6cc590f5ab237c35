//! Turns a figure's SVG into a PDF page, with the glyphs that it uses embedded.

use std::error::Error;
use std::sync::Arc;

use pdf_writer::{Content, Finish, Name, Pdf, Rect, Ref};
use svg2pdf::ConversionOptions;
use svg2pdf::usvg::{Options, Tree, fontdb};

use super::font;

const FIGURE: Name = Name(b"Figure");

/// `size` is in points.
pub fn convert(svg: &str, size: [f32; 2]) -> Result<Vec<u8>, Box<dyn Error>> {
    let mut options = Options::default();
    let source = fontdb::Source::Binary(Arc::new(font::bytes()));
    let face = options.fontdb_mut().load_font_source(source)[0];
    options.font_resolver.select_font = Box::new(move |_, _| Some(face));
    let tree = Tree::from_str(&font::spell(svg), &options)?;
    let (objects, figure) = svg2pdf::to_chunk(&tree, ConversionOptions::default())
        .map_err(|error| error.to_string())?;

    // pdfLaTeX warns of the version of svg2pdf's own pages, and of two of them side by side.
    let last = objects.refs().max().unwrap_or(figure).get();
    let [catalog, pages, page, content] = [1, 2, 3, 4].map(|n| Ref::new(last + n));
    let [width, height] = size;
    let mut pdf = Pdf::new();
    pdf.set_version(1, 5);
    pdf.extend(&objects);
    pdf.catalog(catalog).pages(pages);
    pdf.pages(pages).kids([page]).count(1);
    let mut page = pdf.page(page);
    page.parent(pages).contents(content);
    page.media_box(Rect::new(0.0, 0.0, width, height));
    page.resources().x_objects().pair(FIGURE, figure);
    page.finish();
    let mut drawing = Content::new();
    drawing.transform([width, 0.0, 0.0, height, 0.0, 0.0]);
    drawing.x_object(FIGURE);
    pdf.stream(content, &drawing.finish());
    Ok(pdf.finish())
}
