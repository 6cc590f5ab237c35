//! Settings, and the routings and variants that a study compares.

use super::item::{Item, Parsed, one_line};
use crate::quantity::{self, Quantity};
use crate::scenario;
use crate::study::error::Mistake;
use crate::suggest::hint;

#[derive(Clone, Debug)]
pub struct Setting {
    pub name: String,
    pub value: String,
    pub line: usize,
}

impl Setting {
    pub(super) fn new(item: Item) -> Parsed<Self> {
        Self::with(item, value(item)?)
    }

    fn with(item: Item, value: String) -> Parsed<Self> {
        if item.key.is_empty() || item.key.contains('=') || item.key.starts_with('-') {
            return Err(item.mistake("a name may not be empty, hold = or begin with -"));
        }
        Ok(Self {
            name: item.key.to_owned(),
            value,
            line: item.line,
        })
    }

    /// One that is not the study's own to give, as the seed and the routing are.
    pub(super) fn free(item: Item) -> Parsed<Self> {
        Self::free_with(item, value(item)?)
    }

    pub(super) fn free_with(item: Item, value: String) -> Parsed<Self> {
        let place = match item.key {
            "seed" | "seeds" | "RngRun" => "seeds",
            "routing" | "routings" => "routings",
            _ => return Self::with(item, value),
        };
        Err(item.mistake(format!("give this as {place}, above the first [table]")))
    }

    pub(super) fn table(table: Item) -> Parsed<Vec<Self>> {
        table.entries()?.into_iter().map(Self::free).collect()
    }

    /// Whether `name` is a spelling of this setting's.
    pub fn is(&self, name: &str) -> bool {
        let plain = |name: &str| {
            let short = name.strip_prefix("ns3::aodvgw::RoutingProtocol::");
            short.unwrap_or(name).replace('_', "-")
        };
        self.name == name || plain(&self.name) == plain(name)
    }

    pub fn mistake(&self, message: impl Into<String>) -> Mistake {
        Mistake::new(self.line, &self.name, message)
    }
}

/// A setting that holds several items, such as `flows`, takes a list of them.
pub(super) fn value(item: Item) -> Parsed<String> {
    let separator = scenario::list_separator(item.key).filter(|_| item.is_built_in());
    // An item that is a list itself is a place: `[100, 0]`.
    let text = |one: Item| {
        let parts: Parsed<Vec<_>> = one.members()?.into_iter().map(Item::text).collect();
        Ok(parts?.join(","))
    };
    match (item.value.as_array(), separator) {
        (Some(list), Some(_)) if list.is_empty() => Ok("none".to_owned()),
        (Some(_), Some(separator)) => {
            let items: Parsed<Vec<_>> = item.members()?.into_iter().map(text).collect();
            Ok(items?.join(separator))
        }
        (None, _) if item.get("from").is_none() => item.text(),
        _ => Err(item.mistake("expected one value; a list to go through belongs in [sweep]")),
    }
}

/// One line of a figure: a routing, or a variant of one.
#[derive(Clone, Debug)]
pub struct Series {
    pub name: String,
    pub settings: Vec<Setting>,
}

/// What the names in a list of routings may stand for.
pub(super) struct Catalogue {
    variants: Vec<(Series, usize)>,
    /// `None` for the user's own program, whose routings are its own affair.
    routings: Option<Vec<String>>,
}

impl Catalogue {
    pub fn read(root: Item) -> Parsed<Self> {
        let mut catalogue = Self {
            variants: Vec::new(),
            routings: root.is_built_in().then(scenario::routings),
        };
        for item in root.read("variant", Item::entries)?.unwrap_or_default() {
            let variant = catalogue.variant(item)?;
            catalogue.variants.push((variant, item.line));
        }
        Ok(catalogue)
    }

    fn variant(&self, item: Item) -> Parsed<Series> {
        let name = one_line(item.key);
        if name.is_empty() || self.find_variant(&name).is_some() {
            return Err(item.mistake("each variant needs a name of its own"));
        }
        let routings = self.routings.iter().flatten();
        if routings.into_iter().any(|routing| same(routing, &name)) {
            return Err(item.mistake("a variant may not pass under the name of a routing"));
        }
        if self.routings.is_some() {
            item.need("routing")?;
        }
        let setting = |entry: Item| match entry.key {
            "routing" => self.routing(entry),
            _ => Setting::free(entry),
        };
        let settings = item
            .entries()?
            .into_iter()
            .map(setting)
            .collect::<Parsed<_>>()?;
        Ok(Series { name, settings })
    }

    fn find_variant(&self, name: &str) -> Option<&Series> {
        let mut variants = self.variants.iter().map(|(variant, _)| variant);
        variants.find(|variant| same(&variant.name, name))
    }

    fn routing(&self, item: Item) -> Parsed<Setting> {
        let mut value = item.label()?;
        if let Some(routings) = &self.routings {
            let Some(routing) = routings.iter().find(|routing| same(routing, &value)) else {
                let variants = self.variants.iter().map(|(variant, _)| &variant.name);
                let hint = hint(&value, routings.iter().chain(variants).map(String::as_str));
                return Err(item.mistake(format!("there is no routing {value:?}; {hint}")));
            };
            value = routing.clone();
        }
        Ok(Setting {
            name: "routing".to_owned(),
            value,
            line: item.line,
        })
    }

    pub fn list(&self, list: Item) -> Parsed<Vec<Series>> {
        let mut found: Vec<Series> = Vec::new();
        for item in list.members()? {
            let series = match self.find_variant(&item.label()?) {
                Some(variant) => variant.clone(),
                None => {
                    let routing = self.routing(item)?;
                    Series {
                        name: routing.value.clone(),
                        settings: vec![routing],
                    }
                }
            };
            if found.iter().any(|other| same(&other.name, &series.name)) {
                return Err(item.mistake(format!("{} is listed twice", series.name)));
            }
            found.push(series);
        }
        Ok(found)
    }

    /// An unused variant is most often one whose name is mistyped in the list.
    pub fn check_all_used(&self, used: &[&Series]) -> Parsed<()> {
        let unused = |variant: &Series| used.iter().all(|series| series.name != variant.name);
        match self.variants.iter().find(|(variant, _)| unused(variant)) {
            Some((variant, line)) => Err(Mistake::new(
                *line,
                &variant.name,
                "no list of routings names this variant",
            )),
            None => Ok(()),
        }
    }
}

/// The name among `series` that `item` spells.
pub(super) fn pick<'a>(
    item: Item,
    series: impl IntoIterator<Item = &'a Series, IntoIter: Clone>,
) -> Parsed<String> {
    let typed = item.label()?;
    let names = series.into_iter().map(|series| series.name.as_str());
    match names.clone().find(|name| same(name, &typed)) {
        Some(name) => Ok(name.to_owned()),
        None => {
            let hint = hint(&typed, names);
            Err(item.mistake(format!("{typed:?} is not among the routings; {hint}")))
        }
    }
}

/// Letter case means nothing in a word, but tells bits from bytes in a quantity.
pub(super) fn same_value(a: &str, b: &str) -> bool {
    match a.parse::<Quantity>() {
        Ok(_) => quantity::same(a, b),
        Err(_) => same(a, b),
    }
}

pub(super) fn same(a: &str, b: &str) -> bool {
    a.to_lowercase() == b.to_lowercase()
}
