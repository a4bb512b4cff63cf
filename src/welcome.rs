//! Tells the operator where the mixer is, and how other devices sign in.

use std::{
    io::{IsTerminal, Write, stdout},
    net::SocketAddr,
};

use foldback_host::sign_in;

use crate::{Failure, cli::Options};

pub fn greet(options: &Options) -> Result<(), Failure> {
    let origin = format!("http://{}", options.own_address(options.http_port));
    writeln!(stdout(), "Foldback is running at {origin}")?;
    writeln!(stdout(), "OSC over TCP is at {}\n", options.own_address(options.osc_port))?;
    print_link(options)?;
    if !options.no_open && has_desktop() {
        let is_let_in = !options.no_local_admin && options.own_address(0).ip().is_loopback();
        let url = if is_let_in {
            origin
        } else {
            sign_in::link(&origin, &sign_in::read_token(&options.data_dir()?)?)?.url
        };
        // Some browsers are waited for until they close.
        std::thread::spawn(move || {
            webbrowser::open(&url).inspect_err(|error| tracing::info!("No browser was opened: {error}"))
        });
    }
    Ok(())
}

pub fn print_link(options: &Options) -> Result<(), Failure> {
    let token = sign_in::read_token(&options.data_dir()?)?;
    let mut addresses = sign_in::network_addresses(options.bind);
    if addresses.is_empty() {
        addresses.push(options.own_address(0).ip());
    }
    let scheme = if options.https || options.certificate.is_some() { "https" } else { "http" };
    let link = |address| {
        sign_in::link(&format!("{scheme}://{}", SocketAddr::new(address, options.http_port)), &token)
    };
    let links = addresses.into_iter().map(link).collect::<Result<Vec<_>, _>>()?;
    let mut out = stdout().lock();
    writeln!(out, "To sign in another device with every right, scan this code or open the link:")?;
    write!(out, "{}", draw(&links[0].qr, out.is_terminal()))?;
    for link in links {
        writeln!(out, "{}", link.url)?;
    }
    if !options.bind.is_loopback() {
        writeln!(out, "The mixer is also at {scheme}://{}.local:{}", options.name, options.http_port)?;
    }
    Ok(())
}

/// Without a desktop, a text browser would take over the terminal.
fn has_desktop() -> bool {
    !cfg!(target_os = "linux")
        || ["DISPLAY", "WAYLAND_DISPLAY"].iter().any(|name| std::env::var_os(name).is_some())
}

/// Draws the light modules, two rows to a line. Colours make that right on a light terminal too.
fn draw(rows: &[String], with_colours: bool) -> String {
    const MARGIN: isize = 2;
    let is_light = |x: isize, y: isize| {
        rows.get(y as usize).and_then(|row| row.as_bytes().get(x as usize)) != Some(&b'1')
    };
    let (on, off) = if with_colours { ("\x1b[97;40m", "\x1b[0m") } else { ("", "") };
    let span = -MARGIN..rows.len() as isize + MARGIN;
    let line = |y: isize| {
        let cell = |x| [[' ', '▄'], ['▀', '█']][usize::from(is_light(x, y))][usize::from(is_light(x, y + 1))];
        format!("{on}{}{off}\n", span.clone().map(cell).collect::<String>())
    };
    span.clone().step_by(2).map(line).collect()
}
