use assert_no_alloc::{AllocDisabler, assert_no_alloc, violation_count};
use foldback_engine::Start::FadeIn;
use foldback_protocol::{
    TrackId,
    effects::Effect,
    show::{Starter, Tap, TrackKind},
};

use crate::bench::{Bench, CHANNELS};

#[global_allocator]
static ALLOCATOR: AllocDisabler = AllocDisabler;

#[test]
fn the_allocator_notices_both_allocating_and_freeing() {
    let held = assert_no_alloc(|| std::hint::black_box(Box::new(1)));
    assert_eq!(violation_count(), 1);
    assert_no_alloc(|| drop(held));
    assert_eq!(violation_count(), 2);
}

#[test]
fn the_audio_thread_neither_allocates_nor_frees_while_the_graph_is_edited() {
    let Bench { mut show, mut controller, mut engine, .. } = Bench::new(FadeIn);
    engine.use_threads(2, || {});
    let (stop, stopped) = std::sync::mpsc::channel::<()>();
    let audio = std::thread::spawn(move || {
        let (input, mut output, mut loudest) = ([0.1; 100 * CHANNELS], [0.0; 100 * CHANNELS], 0.0_f32);
        while stopped.try_recv() != Err(std::sync::mpsc::TryRecvError::Disconnected) {
            assert_no_alloc(|| engine.process(100, &input, &mut output));
            loudest = loudest.max(output[0]);
            std::thread::yield_now();
        }
        (violation_count(), loudest)
    });

    for round in 0..150_u32 {
        if round % 50 == 0 {
            show = Starter::Demo.show();
            controller.forget_show();
        }
        let id = show.add_track(TrackKind::Audio, "x", round % 2 + 1, None).unwrap();
        let main = show.main().unwrap();
        let set = |show: &mut foldback_protocol::show::Show, key: &str, value| {
            show.set(format!("/track/{id}/{key}").parse().unwrap(), value).unwrap();
        };
        set(&mut show, "source", ["input", "sine", "pink", "file"][round as usize % 4].into());
        set(&mut show, "solo", (round % 3 == 0).into());
        set(&mut show, "player/playing", true.into());
        show.connect("in/1-2".parse().unwrap(), foldback_protocol::Node::Track(id)).unwrap();
        show.add_send(id, main, "pre-fader".parse().unwrap()).unwrap();
        for key in ["hpf/on", "gate/on", "comp/on", "gate/key/on"] {
            set(&mut show, key, true.into());
        }
        set(&mut show, "delay", (round as f32 % 3.0).into());
        set(&mut show, "comp/sidechain", 1.0.into());
        let insert = show.add_insert(id, Effect::ALL[round as usize % 5].uri).unwrap();
        show.add_send(id, main, Tap::Insert(insert)).unwrap();
        // The far ends are dropped at once, which leaves the engine holding the last reference.
        controller.attach_player(id, Some(rtrb::RingBuffer::new(64).1));
        controller.attach_listener(
            main,
            foldback_engine::Probe::Listen,
            (round % 2 == 0).then(|| rtrb::RingBuffer::new(4096).0),
        );
        if round % 4 == 0 && show.remove_track(TrackId(id.0 - 8)).is_ok() {
            controller.touch(TrackId(id.0 - 8));
        }
        while !controller.is_settled() {
            controller.update(&show);
            std::thread::yield_now();
        }
    }
    drop(stop);
    let (violations, loudest) = audio.join().unwrap();
    assert_eq!(violations, 0);
    assert!(loudest > 0.0);
}
