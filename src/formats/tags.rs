//! OpenStreetMap's tags in one field: as JSON, or as GDAL's `"key"=>"value","other"=>"value"`.

use serde_json::Value;

/// Takes a key or a value off the front of `rest`.
fn word(rest: &mut &str) -> Option<String> {
    let Some(inside) = rest.trim_start().strip_prefix('"') else {
        let (word, after) = rest.split_at(rest.find(['=', ',']).unwrap_or(rest.len()));
        *rest = after;
        return Some(word.trim().into());
    };
    let mut word = String::new();
    let mut letters = inside.chars();
    loop {
        match letters.next()? {
            '"' => break,
            '\\' => word.push(letters.next()?),
            letter => word.push(letter),
        }
    }
    *rest = letters.as_str().trim_start();
    Some(word)
}

fn in_hstore(mut rest: &str, key: &str) -> Option<String> {
    loop {
        let name = word(&mut rest)?;
        rest = rest.strip_prefix("=>")?;
        let value = word(&mut rest)?;
        if name == key {
            return Some(value);
        }
        rest = rest.strip_prefix(',')?;
    }
}

pub(super) fn get(tags: &Value, key: &str) -> Option<String> {
    match tags {
        Value::Object(tags) => tags.get(key)?.as_str().map(Into::into),
        Value::String(text) if !text.contains(key) => None,
        Value::String(text) if text.starts_with('{') => get(&serde_json::from_str(text).ok()?, key),
        Value::String(text) => in_hstore(text, key),
        _ => None,
    }
}

/// Whether `tags` end in the middle of one, as they do when a shapefile cuts them to 254 bytes.
pub(super) fn are_cut(tags: &Value) -> bool {
    let Some(text) = tags.as_str().filter(|text| text.starts_with('"')) else { return false };
    !text.ends_with('"')
        || text.replace("\\\\", "").replace("\\\"", "").matches('"').count() % 4 != 0
}
