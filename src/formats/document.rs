//! From the bytes of a file to the part of it that is meant, whatever its format.

use super::choice::{Choice, no_layer, same_name};
use super::collection::Collection;
use super::feature::Shape;
use super::source::Source;
use super::text::{self, Kind};
use super::vector::layer::{Layer, Payload};
use super::vector::{csv, foreign, geojson, gpx, kml, layers, overpass};
use super::{contained, results};
use crate::dem::ReadOptions;
use crate::error::{Error, Result, bail};
use serde_json::Value;
use std::borrow::Cow;
use std::path::Path;

/// The bytes of a file, where it lies if it is on the disk, and how it is to be read.
#[derive(Clone, Copy)]
pub(super) struct Given<'a> {
    pub bytes: &'a [u8],
    pub path: Option<&'a Path>,
    pub options: &'a ReadOptions,
    pub choice: &'a Choice,
}

/// A file, out of any archive and decoded.
pub(super) enum Document<'a> {
    /// Its rows have yet to meet the conditions.
    Table(Cow<'a, str>),
    /// A result in the text format.
    Listing(Cow<'a, str>),
    /// Profiles or results in tguard's own JSON.
    Stored(Vec<Value>),
    Map(Collection),
}

impl<'a> Document<'a> {
    /// `file` is where the text is from.
    fn new(text: Cow<'a, str>, file: Option<&Source>, warnings: &mut Vec<String>) -> Result<Self> {
        Ok(Self::Map(match text::kind(&text)? {
            Kind::Table if results::is_listing(&text) => return Ok(Self::Listing(text)),
            Kind::Table => match csv::read(&text, file)? {
                Some(collection) => collection,
                None => return Ok(Self::Table(text)),
            },
            Kind::Json => match geojson::values(&text)? {
                values if results::are_stored(&values) => return Ok(Self::Stored(values)),
                values if overpass::is_answer(&values) => overpass::read(&values, warnings)?,
                values => geojson::read(values)?,
            },
            Kind::Gpx => contained("GPX", || gpx::read(&text))?,
            Kind::Kml => kml::read(&text)?,
        }))
    }
}

impl<'a> Given<'a> {
    /// The layer that is meant, if this is an archive or a file with layers.
    pub fn layer(self, shape: Option<Shape>, warnings: &mut Vec<String>) -> Result<Option<Layer>> {
        if !layers::is_container(self.bytes) {
            return Ok(None);
        }
        let all = layers::of(Source::memory(self.bytes, self.path))?;
        layers::choose(all, self.choice.shape.or(shape), self.choice, self.options, warnings)
            .map(Some)
    }

    /// The whole of `layer`, or else of the file.
    fn decode(self, layer: Option<Layer>, warnings: &mut Vec<String>) -> Result<Document<'a>> {
        let Some(layer) = layer else {
            let text = text::decode(self.bytes, self.options, warnings)?;
            return Document::new(text, self.path.map(Source::disk).as_ref(), warnings);
        };
        match (layer.read)(self.options, warnings)? {
            Payload::Features(collection) => Ok(Document::Map(collection)),
            Payload::Text(file) => {
                let advise = |error: Error| foreign::advise(error, &file);
                let bytes = file.bytes()?;
                let text = text::decode(&bytes, self.options, warnings).map_err(advise)?;
                Document::new(text.into_owned().into(), Some(&file), warnings).map_err(advise)
            }
        }
    }

    /// The part of the file that holds `shape`, or that the file is about if that is `None`.
    pub fn document(
        self,
        shape: Option<Shape>,
        warnings: &mut Vec<String>,
    ) -> Result<Document<'a>> {
        let layer = self.layer(shape, warnings)?;
        self.open(layer, shape, warnings)
    }

    /// As [`Self::document`], where the layer has been found.
    pub fn open(
        self,
        layer: Option<Layer>,
        shape: Option<Shape>,
        warnings: &mut Vec<String>,
    ) -> Result<Document<'a>> {
        let stem = self.path.and_then(Path::file_stem).unwrap_or_default().to_string_lossy();
        let name = layer.as_ref().map_or(stem.into(), |layer| layer.name.clone());
        let wanted = self.choice.layer.as_deref();
        // The name of a file in an archive stands for all of that file.
        let wanted = wanted.filter(|wanted| layer.is_none() || !same_name(wanted, &name));
        let mut document = self.decode(layer, warnings)?;
        if let Document::Map(collection) = &mut document {
            collection.names.push(name);
            match wanted {
                Some(wanted) => collection.keep_layer(wanted)?,
                None => collection.prefer_layer(self.options, shape),
            }
            collection.select(self.choice, warnings)?;
        } else if let Some(wanted) = wanted.filter(|wanted| !same_name(wanted, &name)) {
            return Err(no_layer(wanted, [&name]));
        }
        let stored = matches!(document, Document::Listing(_) | Document::Stored(_));
        if stored && !self.choice.conditions.is_empty() {
            bail!(
                Unsupported,
                "a condition does not apply to tguard's JSON or text: write it as GeoJSON or CSV"
            );
        }
        Ok(document)
    }
}
