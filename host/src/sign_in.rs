//! The administrator's token, and the link that carries it to another device.

use std::{
    fs, io,
    net::{IpAddr, SocketAddr},
    path::Path,
};

use foldback_protocol::{Code, Refusal, replies::SignInLink};
use qrcode::{Color, EcLevel, QrCode};

use crate::storage::{DataFolder, disk_error, write_atomically};

const TOKEN_BYTES: usize = 16;

/// The token of the host that uses this data folder, once it has started.
pub fn read_token(data_dir: &Path) -> Result<String, Refusal> {
    let path = DataFolder::new(data_dir.to_owned()).token_file();
    let text = fs::read_to_string(&path).map_err(|error| disk_error("read", &path, &error))?;
    let token = text.trim();
    // An emptied file must not let an empty token in.
    if token.len() < 2 * TOKEN_BYTES || !token.bytes().all(|byte| byte.is_ascii_hexdigit()) {
        return Err(disk_error("read", &path, &io::Error::other("it holds no token")));
    }
    Ok(token.to_owned())
}

pub(crate) fn load_or_create_token(folder: &DataFolder) -> Result<String, Refusal> {
    read_token(folder.root()).or_else(|_| create_token(folder))
}

pub(crate) fn create_token(folder: &DataFolder) -> Result<String, Refusal> {
    let token = random_token()?;
    write_atomically(&folder.token_file(), token.as_bytes()).map(|()| token)
}

pub(crate) fn random_token() -> Result<String, Refusal> {
    let mut bytes = [0; TOKEN_BYTES];
    getrandom::fill(&mut bytes)
        .map_err(|error| Code::Failed.because(format!("no random numbers: {error}")))?;
    Ok(format!("{:032x}", u128::from_be_bytes(bytes)))
}

/// The addresses at which other devices reach a server bound to `bind`, likeliest first.
pub fn network_addresses(bind: IpAddr) -> Vec<IpAddr> {
    if !bind.is_unspecified() {
        return if bind.is_loopback() { vec![] } else { vec![bind] };
    }
    let interfaces = if_addrs::get_if_addrs().unwrap_or_default();
    let usable = interfaces.iter().filter(|interface| interface.is_oper_up() && !interface.is_loopback());
    let mut addresses: Vec<IpAddr> = usable.map(if_addrs::Interface::ip).filter(IpAddr::is_ipv4).collect();
    // Wi-Fi routers hand out 192.168.x.x; containers and tunnels mostly take the other ranges.
    addresses
        .sort_by_key(|address| !matches!(address, IpAddr::V4(v4) if v4.octets().starts_with(&[192, 168])));
    addresses
}

/// The link for a gateway at `origin`. The token is in the fragment, which no request carries.
pub fn link(origin: &str, token: &str) -> Result<SignInLink, Refusal> {
    let url = format!("{origin}/#token={token}");
    let code = QrCode::with_error_correction_level(&url, EcLevel::L)
        .map_err(|_| Code::Invalid.because("that origin is too long for a QR code"))?;
    let digit = |color: &Color| color.select('1', '0');
    let qr = code.to_colors().chunks(code.width()).map(|row| row.iter().map(digit).collect()).collect();
    Ok(SignInLink { url, qr })
}

/// `origin`, unless it is a loopback one, which would lead a phone to itself.
pub(crate) fn origin_for_others(origin: &str, bind: IpAddr) -> String {
    let swapped = || {
        let (scheme, rest) = origin.split_once("://")?;
        let (host, port) = rest.rsplit_once(':')?;
        let is_loopback = matches!(host, "localhost" | "127.0.0.1" | "[::1]");
        let address = *network_addresses(bind).first().filter(|_| is_loopback)?;
        Some(format!("{scheme}://{}", SocketAddr::new(address, port.parse().ok()?)))
    };
    swapped().unwrap_or_else(|| origin.to_owned())
}
