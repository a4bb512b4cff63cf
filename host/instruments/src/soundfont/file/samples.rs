//! A bank's sound: points of 16 or 24 bits, or in SF3 an Ogg Vorbis stream for each sample.

use std::{
    io::{Cursor, Read, Seek},
    ops::Range,
};

use foldback_protocol::{limits::BANK_POINTS, quoted};
use symphonia::{
    core::{
        codecs::audio::{AudioDecoder, AudioDecoderOptions},
        formats::{FormatOptions, FormatReader},
        io::{MediaSourceStream, MediaSourceStreamOptions},
    },
    default::{codecs::VorbisDecoder, formats::OggReader},
};

use super::{Progress, Riff, Warnings, name, word};
use crate::soundfont::{Bank, bank::Recording};

const HEADER_BYTES: usize = 46;
const PIECE_BYTES: u64 = 1 << 20;

/// Bits of a sample's type.
const IS_VORBIS: u16 = 0x10;
const IS_IN_ROM: u16 = 0x8000;

const GIVEN_UP: &str = "reading it was given up";

pub fn read(
    bank: &mut Bank,
    riff: &mut Riff<impl Read + Seek>,
    sound: Range<u64>,
    headers: &[u8],
    warnings: &mut Warnings,
    progress: Progress<'_>,
) -> Result<(), String> {
    let headers = headers.as_chunks::<HEADER_BYTES>().0.split_last().map_or(&[][..], |(_, rest)| rest);
    let is_vorbis = |header: &[u8; HEADER_BYTES]| word(header, 44) & IS_VORBIS != 0;
    if !headers.iter().all(is_vorbis) {
        read_points(bank, riff, sound.clone(), warnings, progress)?;
    }
    let plain = bank.points.len();
    for (index, header) in headers.iter().enumerate() {
        let mut warn =
            |flaw: &str| warnings.add(format!("The sample {} {flaw}.", quoted(&name(&header[..20]))));
        let [start, end, loop_start, loop_end, rate] = [20, 24, 28, 32, 36]
            .map(|at| usize::from(word(header, at)) | usize::from(word(header, at + 2)) << 16);
        let (mut span, mut looped) = (start..end, loop_start..loop_end);
        if word(header, 44) & IS_IN_ROM != 0 {
            warn("is in a sound card's ROM, and is silent");
            span = 0..0;
        } else if is_vorbis(header) {
            // Its start and end count bytes, and its loop counts points from its own start.
            progress(index as f32 / headers.len() as f32).then_some(()).ok_or(GIVEN_UP)?;
            let [from, to] = [start.min(end), end].map(|at| sound.end.min(sound.start + at as u64));
            let first = bank.points.len();
            if decode(riff.bytes(from..to)?, &mut bank.points)?.is_none() {
                warn("cannot be decoded to its end");
            }
            (span, looped) = (first..bank.points.len(), first + loop_start..first + loop_end);
        } else if start > end || end > plain {
            warn("reaches outside the bank's sound, and was cut to fit");
            span = start.min(end).min(plain)..end.min(plain);
        }
        if rate == 0 {
            warn("has no sample rate, and plays at 44.1 kHz");
        }
        if looped.start > looped.end {
            warn("has a loop that runs backwards, which was turned round");
            looped = looped.end..looped.start;
        }
        let root = if header[40] < 128 { header[40] } else { 60 };
        let rate = if rate == 0 { 44_100.0 } else { rate as f64 };
        bank.samples.push(Recording { span, looped, rate, root, cents: header[41] as i8 });
    }
    if !bank.fine.is_empty() {
        bank.fine.resize(bank.points.len(), 0);
    }
    bank.points.shrink_to_fit();
    Ok(())
}

fn make_room<T>(points: &mut Vec<T>, more: usize) -> Result<(), String> {
    if points.len() + more > BANK_POINTS {
        return Err(format!("it has more than {BANK_POINTS} sample points"));
    }
    points.try_reserve(more).map_err(|_| "there is not enough memory for it".to_owned())
}

fn read_points(
    bank: &mut Bank,
    riff: &mut Riff<impl Read + Seek>,
    sound: Range<u64>,
    warnings: &mut Warnings,
    progress: Progress<'_>,
) -> Result<(), String> {
    let count = (sound.end - sound.start) / 2;
    make_room(&mut bank.points, count as usize)?;
    for from in sound.clone().step_by(PIECE_BYTES as usize) {
        progress(bank.points.len() as f32 / count.max(1) as f32).then_some(()).ok_or(GIVEN_UP)?;
        let bytes = riff.bytes(from..sound.end.min(from + PIECE_BYTES))?;
        bank.points.extend(bytes.as_chunks::<2>().0.iter().copied().map(i16::from_le_bytes));
    }
    match riff.span("sm24") {
        Some(fine) if (count..=count + 1).contains(&(fine.end - fine.start)) => {
            bank.fine = riff.bytes(fine)?
        }
        Some(_) => {
            warnings.add("The sm24 chunk does not fit the samples, which play with 16 bits.".to_owned())
        }
        None => {}
    }
    Ok(())
}

/// Adds a stream's first channel to `points`. `None` if the stream is damaged.
fn decode(stream: Vec<u8>, points: &mut Vec<i16>) -> Result<Option<()>, String> {
    let source = MediaSourceStream::new(Box::new(Cursor::new(stream)), MediaSourceStreamOptions::default());
    let opened = OggReader::try_new(source, FormatOptions::default()).ok().and_then(|reader| {
        let codec = reader.tracks().first()?.codec_params.as_ref()?.audio()?;
        Some((VorbisDecoder::try_new(codec, &AudioDecoderOptions::default()).ok()?, reader))
    });
    let Some((mut decoder, mut reader)) = opened else { return Ok(None) };
    let mut decoded: Vec<f32> = Vec::new();
    loop {
        let audio = match reader.next_packet() {
            Ok(Some(packet)) => decoder.decode(&packet).ok(),
            Ok(None) => return Ok(Some(())),
            Err(_) => None,
        };
        let Some(audio) = audio else { return Ok(None) };
        audio.copy_to_vec_interleaved(&mut decoded);
        make_room(points, decoded.len())?;
        points.extend(
            decoded.iter().step_by(audio.num_planes().max(1)).map(|point| (point * 32_768.0).round() as i16),
        );
    }
}
