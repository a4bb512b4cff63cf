//! Images: Base64, and what the bytes turn out to be.

use base64::{
    DecodeError, Engine, alphabet,
    engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig},
};
use imagesize::ImageType;

use super::Checker;
use crate::{Element, limits, problem::short, template::Image};

const BASE64: GeneralPurpose = GeneralPurpose::new(
    &alphabet::STANDARD,
    GeneralPurposeConfig::new()
        .with_decode_padding_mode(DecodePaddingMode::Indifferent)
        .with_decode_allow_trailing_bits(true),
);

/// A picture's media type and size, or words that complete "The image …".
pub fn identify(bytes: &[u8]) -> Result<(&'static str, [usize; 2]), String> {
    let media_type = match imagesize::image_type(bytes) {
        Ok(ImageType::Png) if !bytes.windows(4).rev().any(|chunk| chunk == b"IEND") => {
            return Err("is cut short".to_owned());
        }
        Ok(ImageType::Png) => "image/png",
        Ok(ImageType::Jpeg) => "image/jpeg",
        Ok(ImageType::Gif) => "image/gif",
        Ok(ImageType::Webp) => "image/webp",
        Ok(ImageType::Bmp) => "image/bmp",
        _ => return Err("is not a PNG, JPEG, GIF, WebP or BMP picture".to_owned()),
    };
    let size = imagesize::blob_size(bytes).map_err(|_| "is damaged")?;
    Ok((media_type, [size.width, size.height]))
}

fn decode(text: &str) -> Result<Vec<u8>, String> {
    let packed: String = text.split_whitespace().collect();
    // As a browser or a converter hands it over.
    let packed = packed
        .strip_prefix("data:")
        .and_then(|url| url.split_once(','))
        .map_or(packed.as_str(), |(_, data)| data);
    BASE64.decode(packed).map_err(|error| match error {
        DecodeError::InvalidByte(at, _) => {
            let found = packed.get(at..).and_then(|rest| rest.chars().next()).unwrap_or('?');
            format!("has broken Base64: {found:?} is at character {}", at + 1)
        }
        _ => "has broken Base64: its length is wrong".to_owned(),
    })
}

impl Checker {
    /// A broken one is listed all the same, so that its uses are not reported too.
    pub(super) fn image(&mut self, element: &Element) {
        self.expect_attributes(element, &["ref"]);
        let Some(name) = self.required(element, "ref") else { return };
        let pixels = |[width, height]: [usize; 2]| width.saturating_mul(height);
        let used: usize = self.template.images.iter().map(|image| pixels(image.size)).sum();
        let is_second = self.template.images.iter().any(|other| other.name == name);
        let read = decode(&element.text()).and_then(|bytes| match identify(&bytes)? {
            _ if is_second => Err("is there twice".to_owned()),
            (_, size) if pixels(size) > limits::PIXELS - used => Err(format!(
                "takes the template past the limit of {} million pixels",
                limits::PIXELS / 1_000_000
            )),
            (media_type, size) => Ok((bytes, media_type, size)),
        });
        let (bytes, media_type, size) = read
            .inspect_err(|cause| self.error(element.place, format!("the image \"{}\" {cause}", short(name))))
            .unwrap_or_default();
        self.template.images.push(Image { name: name.to_owned(), media_type, size, bytes: bytes.into() });
    }
}
