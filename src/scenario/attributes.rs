//! Values for ns-3's own attributes, respelled so that its parsers read them rightly.

use super::syntax::BitRate;
use crate::attribute::Value;
use crate::quantity::{self, Fault, Unit};
use crate::scenario::bridge::ffi::AttributeKind;

/// On failure, a message that ends with `allowed`.
pub(crate) fn respell(kind: AttributeKind, text: &str, allowed: &str) -> Result<String, String> {
    let like = |example: Value, unit| Ok(example.read_alike(text, unit)?.for_ns3());
    let spelled: Result<String, Fault> = match kind {
        AttributeKind::Time => like(Value::Seconds(0.0), Some(Unit::SECOND)),
        AttributeKind::Count => like(Value::Count(0), None),
        AttributeKind::Bytes => like(Value::Count(0), Some(Unit::BYTE)),
        AttributeKind::Real => like(Value::Real(0.0), None),
        AttributeKind::Flag => like(Value::Flag(false), None),
        AttributeKind::QueueSize => packets(text),
        AttributeKind::Rate => rate(text),
        _ => Ok(text.to_owned()),
    };
    spelled.map_err(|fault| fault.refusal(text, allowed))
}

fn packets(text: &str) -> Result<String, Fault> {
    let count = quantity::whole(text, Some(Unit::PACKET))?;
    let count = u32::try_from(count).or(Err(Fault::PLAIN))?;
    Ok(format!("{count}p"))
}

fn rate(text: &str) -> Result<String, Fault> {
    let rate = BitRate(quantity::whole(text, Some(Unit::BIT_PER_SECOND))?);
    // ns-3 multiplies in floating point and rounds down, so its 4.1Mbps is 4099999bps.
    let short = Some(rate.to_string()).filter(|short| !short.contains('.'));
    Ok(short.unwrap_or_else(|| format!("{}bps", rate.0)))
}
