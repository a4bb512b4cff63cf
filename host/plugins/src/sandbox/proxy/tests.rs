use std::sync::atomic::AtomicBool;

use assert_no_alloc::{AllocDisabler, assert_no_alloc, violation_count};
use foldback_engine::MidiEvent;

use super::*;

#[global_allocator]
static ALLOCATOR: AllocDisabler = AllocDisabler;

fn proxy(buffer: u32) -> (Arc<Link>, Box<dyn Processor>) {
    let link = Arc::new(Link::new().unwrap());
    link.is_live.store(true, SeqCst);
    // Close to where the counters wrap.
    link.submitted.store(u32::MAX - 1000, SeqCst);
    link.exchange.reset(u32::MAX - 1000);
    link.buffer.store(buffer, SeqCst);
    (Arc::clone(&link), ProxyMaker(link).make())
}

/// What a child that doubles its input does.
fn catch_up(link: &Link) {
    let (done, submitted) = (link.exchange.done().get(), link.exchange.submitted().get());
    let mut samples = vec![0.0; submitted.wrapping_sub(done) as usize];
    link.exchange.shared().input[0].read(done, &mut samples);
    samples.iter_mut().for_each(|sample| *sample *= 2.0);
    link.exchange.shared().output[0].write(done, &samples);
    link.exchange.done().set(submitted);
}

fn run(proxy: &mut dyn Processor, level: f64, patience: Duration, between: impl FnOnce()) -> Option<f64> {
    let context = Context {
        now: Default::default(),
        signature: foldback_engine::Signature::COMMON,
        tempo: 120.0,
        quarters: 0.0,
        deadline: Some(Deadline { at: Instant::now() + patience, spare: patience }),
    };
    let mut samples = [level; 50];
    let midi = &[MidiEvent::default()];
    assert_no_alloc(|| proxy.start(&Input { channels: &[&samples], sidechain: None, midi }, &context));
    between();
    assert_no_alloc(|| proxy.process(&mut [&mut samples], &context));
    assert_eq!(violation_count(), 0);
    (proxy.outcome() == Outcome::Done).then_some(samples[49])
}

/// A wait this long would be taken for a hung test.
const FOREVER: Duration = Duration::from_secs(1_000_000);

#[test]
fn a_child_that_misses_its_deadline_is_not_waited_for_until_it_has_caught_up() {
    let (link, mut proxy) = proxy(0);
    assert_eq!(run(&mut *proxy, 1.0, FOREVER, || catch_up(&link)), Some(2.0));
    assert_eq!(run(&mut *proxy, 2.0, Duration::from_millis(1), || {}), None);
    for _ in 0..1000 {
        assert_eq!(run(&mut *proxy, 3.0, FOREVER, || {}), None);
    }
    assert_eq!(link.late.load(SeqCst), 1001);
    catch_up(&link);
    assert_eq!(run(&mut *proxy, 4.0, FOREVER, || catch_up(&link)), Some(8.0));
}

#[test]
fn with_an_extra_buffer_a_block_is_taken_from_what_was_done_between_callbacks() {
    let (link, mut proxy) = proxy(100);
    for block in 0..100 {
        let expected = (block >= 2).then_some(2.0 * f64::from(block - 2));
        assert_eq!(run(&mut *proxy, block.into(), FOREVER, || {}), expected);
        catch_up(&link);
    }
    assert_eq!(link.late.load(SeqCst), 0);
}

#[test]
fn a_sleeping_audio_thread_is_woken_by_the_child() {
    let ((link, mut proxy), is_over) = (proxy(0), AtomicBool::new(false));
    std::thread::scope(|scope| {
        scope.spawn(|| {
            while !is_over.load(SeqCst) {
                std::thread::sleep(Duration::from_millis(2));
                catch_up(&link);
            }
        });
        let heard: Vec<_> = (0..20).map(|_| run(&mut *proxy, 1.0, FOREVER, || {})).collect();
        is_over.store(true, SeqCst);
        assert_eq!(heard, [Some(2.0); 20]);
    });
}

#[test]
fn nothing_is_heard_of_a_dead_childs_block_or_of_nan_or_through_an_older_proxy() {
    let (link, mut proxy) = proxy(0);
    let die = || {
        link.is_live.store(false, SeqCst);
        link.exchange.reset(link.submitted.load(SeqCst));
    };
    assert_eq!(run(&mut *proxy, 1.0, FOREVER, die), None);
    link.is_live.store(true, SeqCst);
    let mut newer = ProxyMaker(Arc::clone(&link)).make();
    assert_eq!(run(&mut *proxy, 1.0, FOREVER, || catch_up(&link)), None);
    assert_eq!(run(&mut *newer, 1.0, FOREVER, || catch_up(&link)), Some(2.0));
    assert_eq!(run(&mut *newer, f64::MAX, FOREVER, || catch_up(&link)), None);
    assert!(link.has_put_out_nan.load(SeqCst));
}
