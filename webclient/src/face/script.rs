//! Runs a template's script in a worker, which is `static/face-script.js`.
//!
//! The page asks and the worker answers, in turn. So a script cannot flood the page, and one that
//! never returns is noticed, wherever it is stuck.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
    time::Duration,
};

use foldback_protocol::Param;
use leptos::prelude::*;
use serde_json::{Value, json};
use wasm_bindgen::{JsCast, closure::Closure};
use web_sys::{HtmlLinkElement, MessageEvent, Worker};

use super::{
    Bound,
    orders::{Order, Reach},
};
use crate::{
    browser::now,
    link::{self, quantities::words},
};

const TURN: Duration = Duration::from_millis(40);
/// Counted in turns and not by the clock, since a phone's sleep is no fault of the script's.
const PATIENCE: u32 = 40;
/// The length of one answer.
const LONGEST_ANSWER: u32 = 256 << 10;
/// How long the page may ever work on one answer, in milliseconds.
const LONGEST_WORK: f64 = 300.0;
/// How long it should, and how many answers in a row may need more.
const BUDGET: f64 = 30.0;
const OVERRUNS: u32 = 5;
/// The time that `viewWillBeDeleted` gets.
const FAREWELL: Duration = Duration::from_millis(300);

struct Run {
    reach: Reach,
    worker: Worker,
    /// What the worker has yet to be told.
    news: RefCell<Value>,
    turn: Cell<Turn>,
    overruns: Cell<u32>,
}

#[derive(Clone, Copy, PartialEq)]
enum Turn {
    Loading,
    Ours,
    /// For this many turns now.
    Theirs(u32),
    /// The view has gone. The script can still set its plug-in.
    Closing,
    Over,
}

/// Runs it while the calling component lives.
pub fn run(reach: Reach) {
    let Some(worker) = worker_url().and_then(|url| Worker::new(&url).ok()) else {
        return reach.complain("cannot run in this browser.");
    };
    reach.scripting.problem.set(String::new());
    let run = Rc::new(Run {
        reach,
        worker,
        news: RefCell::default(),
        turn: Cell::new(Turn::Loading),
        overruns: Cell::new(0),
    });
    let [hearing, watching, ticking] = [(); 3].map(|()| Rc::clone(&run));
    let hear = Closure::<dyn Fn(MessageEvent)>::new(move |event: MessageEvent| hearing.hear(&event));
    run.worker.set_onmessage(Some(hear.as_ref().unchecked_ref()));
    Effect::new(move || drop(watching.news.replace(watching.state())));
    let timer = set_interval_with_handle(move || ticking.tick(), TURN).ok();
    let held = StoredValue::new_local(Some((run, hear)));
    on_cleanup(move || {
        timer.inspect(|timer| timer.clear());
        if let Some((run, hear)) = held.try_update_value(Option::take).flatten() {
            if run.turn.replace(Turn::Closing) != Turn::Loading {
                run.send(&json!({"closing": true}));
            }
            set_timeout(
                move || {
                    run.stop();
                    drop(hear);
                },
                FAREWELL,
            );
        }
    });
}

/// It lies beside the page's icon, under a folder whose name changes with each build.
fn worker_url() -> Option<String> {
    let icon: HtmlLinkElement = document().query_selector("link[rel=icon]").ok()??.unchecked_into();
    Some(icon.href().replace("icon.svg", "face-script.js"))
}

impl Run {
    fn state(&self) -> Value {
        let Reach { insert, template, bound, .. } = &self.reach;
        let each = |(parameter, bound): (&foldback_pag::template::Parameter, &Option<Bound>)| {
            let Bound { address, info } = bound.as_ref()?;
            // By way of its shortest text, so that 0.1 arrives as 0.1.
            let value: f64 = link::number(*address).to_string().parse().ok()?;
            Some(
                json!({"ref": parameter.name, "name": info.name, "value": value, "text": words(*address, true)}),
            )
        };
        json!({
            "name": link::text(insert.at(Param::InsertName)),
            "active": link::is_on(insert.at(Param::InsertActive)),
            "bypass": link::is_on(insert.at(Param::InsertBypass)),
            "parameters": template.parameters.iter().zip(bound).map(each).collect::<Vec<_>>(),
        })
    }

    fn send(&self, request: &Value) {
        // If it does not arrive there is no answer, which is dealt with.
        let _ = self.worker.post_message(&request.to_string().into());
    }

    fn tick(&self) {
        match self.turn.get() {
            Turn::Ours => {
                self.turn.set(Turn::Theirs(0));
                self.send(&json!({"state": self.news.take()}));
            }
            Turn::Theirs(PATIENCE) => self.give_up("did not return, and was stopped."),
            Turn::Theirs(turns) => self.turn.set(Turn::Theirs(turns + 1)),
            _ => {}
        }
    }

    fn hear(&self, event: &MessageEvent) {
        let is_closing = match self.turn.get() {
            Turn::Loading => {
                self.turn.set(Turn::Theirs(0));
                return self
                    .send(&json!({"script": self.reach.template.script, "state": untrack(|| self.state())}));
            }
            Turn::Theirs(_) => false,
            Turn::Closing => true,
            Turn::Ours | Turn::Over => return,
        };
        let answer = event
            .data()
            .dyn_into::<js_sys::JsString>()
            .ok()
            .filter(|answer| answer.length() <= LONGEST_ANSWER);
        let Some(orders) =
            answer.and_then(|answer| serde_json::from_str::<Vec<Order>>(&String::from(answer)).ok())
        else {
            return self.give_up("asked for too much, and was stopped.");
        };
        (!is_closing).then(|| self.turn.set(Turn::Ours));
        let started = now();
        for order in orders {
            if now() - started > LONGEST_WORK {
                return self.give_up("asked for too much, and was stopped.");
            } else if !is_closing || matches!(order, Order::Value(..) | Order::Bypass(_)) {
                untrack(|| self.reach.carry_out(order));
            }
        }
        self.overruns.set(if now() - started > BUDGET { self.overruns.get() + 1 } else { 0 });
        if self.overruns.get() >= OVERRUNS {
            self.give_up("asked for too much, and was stopped.");
        }
    }

    fn give_up(&self, why: &str) {
        self.stop();
        self.reach.complain(&format!("{why} The controls still work."));
    }

    fn stop(&self) {
        self.turn.set(Turn::Over);
        self.worker.set_onmessage(None);
        self.worker.terminate();
    }
}
