//! The gateway's certificate: one that is given, or one that is made and kept in the data folder.

use std::{
    fs,
    io::Write,
    path::{Path, PathBuf},
    time::{Duration, SystemTime, UNIX_EPOCH},
};

use foldback_gateway::Certificate;
use foldback_host::sign_in::network_addresses;
use rcgen::{CertificateParams, DnType, ExtendedKeyUsagePurpose, KeyPair, date_time_ymd};

use crate::{Failure, cli::Options};

const FILE: &str = "certificate.pem";
const YEAR: u64 = 31_556_952;
/// One lasts a year at least. It is replaced at the first start after this.
const RENEWAL: Duration = Duration::from_secs(YEAR / 12 * 11);

pub fn load(options: &Options) -> Result<Option<Certificate>, Failure> {
    let own = match &options.certificate {
        None if options.https => Some(own_certificate(options)?),
        _ => None,
    };
    let Some(chain) = options.certificate.as_ref().or(own.as_ref()) else { return Ok(None) };
    let read =
        |path: &Path| fs::read(path).map_err(|error| format!("cannot read {}: {error}", path.display()));
    let certificate = Certificate::from_pem(&read(chain)?, &read(options.key.as_ref().unwrap_or(chain))?);
    Ok(Some(certificate.map_err(|cause| format!("cannot use {} for HTTPS: {cause}", chain.display()))?))
}

fn own_certificate(options: &Options) -> Result<PathBuf, Failure> {
    let (folder, path) = (options.data_dir()?, options.data_dir()?.join(FILE));
    if path
        .metadata()
        .and_then(|about| about.modified())
        .is_ok_and(|made| made.elapsed().unwrap_or_default() < RENEWAL)
    {
        return Ok(path);
    }
    let addresses = network_addresses(options.bind).into_iter().chain([options.own_address(0).ip()]);
    let mut params = CertificateParams::new(
        addresses
            .map(|address| address.to_string())
            .chain(["localhost".to_owned(), format!("{}.local", options.name)])
            .collect::<Vec<_>>(),
    )?;
    let year = 1970 + (SystemTime::now().duration_since(UNIX_EPOCH)?.as_secs() / YEAR) as i32;
    // Apple's systems trust none that lasts more than 825 days.
    (params.not_before, params.not_after) = (date_time_ymd(year - 1, 12, 1), date_time_ymd(year + 2, 1, 1));
    params.distinguished_name.push(DnType::CommonName, "Foldback");
    params.extended_key_usages.push(ExtendedKeyUsagePurpose::ServerAuth);
    let key = KeyPair::generate()?;
    let pem = params.self_signed(&key)?.pem() + &key.serialize_pem();
    let write = || -> std::io::Result<()> {
        fs::create_dir_all(&folder)?;
        // Only its owner can read it.
        let mut file = tempfile::NamedTempFile::new_in(&folder)?;
        file.write_all(pem.as_bytes()).and_then(|()| file.as_file().sync_all())?;
        Ok(file.persist(&path).map(drop)?)
    };
    write().map_err(|error| format!("cannot write {}: {error}", path.display()))?;
    Ok(path)
}
