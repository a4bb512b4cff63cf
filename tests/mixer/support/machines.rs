//! Namespaces, as other machines and small disks.

use std::{
    fs,
    os::unix::fs::MetadataExt,
    process::{Child, Command, Stdio},
};

use super::eventually;

/// Holds the name of the JACK server for a test that runs inside namespaces.
pub(super) const INSIDE: &str = "FOLDBACK_TEST_NAMESPACE";

/// Outside, it runs the calling test again in namespaces of its own, and returns false once that has passed.
pub fn is_inside(namespace: &str) -> bool {
    if std::env::var_os(INSIDE).is_some() {
        return true;
    }
    let (mut command, server) =
        (unshare(namespace), format!("foldback-{}-{}", std::process::id(), namespace));
    command.arg(std::env::current_exe().unwrap()).env(INSIDE, &server).env("JACK_DEFAULT_SERVER", server);
    let output =
        command.args(["--nocapture", "--exact", std::thread::current().name().unwrap()]).output().unwrap();
    let said = String::from_utf8_lossy(&output.stdout);
    assert!(said.contains("1 passed"), "{said}{}", String::from_utf8_lossy(&output.stderr));
    said.lines().filter(|line| line.starts_with("* ")).for_each(|line| println!("\n{line}"));
    false
}

/// Root keeps its own rights, real-time priority among them.
pub fn unshare(namespace: &str) -> Command {
    let (mut command, is_root) = (Command::new("unshare"), fs::metadata("/proc/self").unwrap().uid() == 0);
    command.args((!is_root).then_some("--map-root-user")).arg(format!("--{namespace}"));
    command
}

/// `inner`, as the last arguments of `outer`.
pub fn within(mut outer: Command, inner: &Command) -> Command {
    outer.arg(inner.get_program()).args(inner.get_args()).stdin(Stdio::null());
    outer.current_dir(inner.get_current_dir().unwrap_or(".".as_ref()));
    inner.get_envs().for_each(|(name, value)| _ = outer.env(name, value.unwrap_or_default()));
    outer
}

#[track_caller]
pub fn run(words: &str) {
    let (mut words, path) = (words.split(' '), std::env::var("PATH").unwrap() + ":/usr/sbin");
    assert!(Command::new(words.next().unwrap()).args(words).env("PATH", path).status().unwrap().success());
}

/// 192.0.2.2, on a cable to the test's own network namespace, which is 192.0.2.1.
pub struct Machine(Child);

impl Machine {
    pub fn new() -> Self {
        assert!(std::env::var_os(INSIDE).is_some());
        let this = Self(Command::new("unshare").args(["--net", "sleep", "600"]).spawn().unwrap());
        let network = |process: &str| fs::read_link(format!("/proc/{process}/ns/net")).unwrap();
        eventually("it had a network", || network(&this.0.id().to_string()) != network("self"));
        run(&format!("ip link add end1 type veth peer name end2 netns {}", this.0.id()));
        for (number, ip) in [(1, "ip".to_owned()), (2, format!("nsenter --net --target {} ip", this.0.id()))]
        {
            run(&format!("{ip} link set lo up"));
            run(&format!("{ip} address add 192.0.2.{number}/24 broadcast + dev end{number}"));
            run(&format!("{ip} link set end{number} up"));
            run(&format!("{ip} route add 224.0.0.0/4 dev end{number}"));
        }
        this
    }

    pub fn there(&self, command: &Command) -> Command {
        let mut outer = Command::new("nsenter");
        outer.args(["--net", "--target", &self.0.id().to_string()]);
        within(outer, command)
    }
}

impl Drop for Machine {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}
