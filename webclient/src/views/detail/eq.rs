//! The high-pass and the EQ: a curve with points to drag, over the track's spectrum.

use foldback_protocol::{
    Address, Decibels, Param, TrackId, Value, curves::Filter, meters::SPECTRUM_BANDS, param::EQ_BANDS,
    show::Shape,
};
use leptos::{html::Div, prelude::*, svg::Path};
use web_sys::PointerEvent;

use crate::{
    link::{self, quantities::range_of, spectrum},
    model::{
        drag::{Point, has_left},
        format,
    },
    widgets::{
        Choice, Knob, Pick, Segments, Switch,
        plot::{self, FrequencyGrid, Plot, SPAN},
        point,
    },
};

/// The spectrum shows this many dB below full scale, and falls by `FALL` dB a frame.
const SPECTRUM_DEPTH: f64 = 96.0;
const FALL: f64 = 1.5;

#[derive(Clone, Copy)]
struct Band {
    shape: Address,
    hertz: Address,
    gain: Address,
    q: Address,
}

impl Band {
    fn of(track: TrackId, index: usize) -> Self {
        let [shape, hertz, gain, q] = EQ_BANDS[index].map(|param| track.at(param));
        Self { shape, hertz, gain, q }
    }

    fn shape(self) -> Shape {
        link::text(self.shape).parse().unwrap_or(Shape::Peak)
    }

    fn filter(self) -> Filter {
        let [hertz, gain, q] =
            [self.hertz, self.gain, self.q].map(|address| f64::from(link::number(address)));
        Filter::band(self.shape(), hertz, Decibels(gain), q, plot::engine_rate())
    }

    /// Where its point is on the plot.
    fn place(self) -> Point {
        let gain = if self.shape().has_gain() { link::number(self.gain) } else { 0.0 };
        [plot::place_of(link::number(self.hertz).into()), 0.5 + f64::from(gain) / (2.0 * SPAN)]
    }

    fn move_to(self, [x, y]: Point) {
        link::set(self.hertz, format::dragged(&range_of(self.hertz), x as f32));
        if self.shape().has_gain() {
            let range = range_of(self.gain);
            link::set(self.gain, format::dragged(&range, range.position(((y - 0.5) * 2.0 * SPAN) as f32)));
        }
    }
}

#[component]
pub fn Filters(track: TrackId) -> impl IntoView {
    let slope = track.at(Param::HpfSlope);
    view! {
        <section class="panel high-pass">
            <h2>"High-pass, delay"</h2>
            <div class="stack">
                <div class="row">
                    <Switch address=track.at(Param::HpfOn) class="square">
                        "On"
                    </Switch>
                    <Segments
                        name="High-pass slope in dB an octave"
                        picks=vec![Pick::new(12, "12"), Pick::new(24, "24")]
                        value=Signal::derive(move || link::number(slope).to_string())
                        on_pick=move |steps| link::set(slope, Value::Integer(steps.parse().unwrap_or(12)))
                    />
                </div>
                <div class="knobs">
                    <Knob address=track.at(Param::HpfFreq) caption="High-pass" />
                    <Knob address=track.at(Param::Delay) />
                </div>
            </div>
        </section>
        <Equaliser track />
    }
}

#[component]
fn Equaliser(track: TrackId) -> impl IntoView {
    let (chosen, area, shade) = (RwSignal::new(0), NodeRef::<Div>::new(), NodeRef::<Path>::new());
    let is_on = move |param| link::is_on(track.at(param));
    let curve = Memo::new(move |_| {
        let steep = link::number(track.at(Param::HpfSlope)) == 24.0;
        let high_pass =
            Filter::high_pass(link::number(track.at(Param::HpfFreq)).into(), steep, plot::engine_rate());
        let bands =
            (0..EQ_BANDS.len()).map(|index| Band::of(track, index).filter().enabled(is_on(Param::EqOn)));
        plot::response(
            &bands.chain(high_pass.map(|half| half.enabled(is_on(Param::HpfOn)))).collect::<Vec<_>>(),
            SPAN,
        )
    });
    let mut depths = [SPECTRUM_DEPTH; SPECTRUM_BANDS];
    spectrum::watch(track, move |bands| {
        for (index, depth) in depths.iter_mut().enumerate() {
            *depth =
                bands.get(index).map_or(SPECTRUM_DEPTH, |&band| (f64::from(band) / 2.0).min(*depth + FALL));
        }
        let tops = depths
            .iter()
            .enumerate()
            .map(|(index, depth)| (index as f64 / (SPECTRUM_BANDS - 1) as f64, 1.0 - depth / SPECTRUM_DEPTH));
        let outline = plot::path([(0.0, -0.1)].into_iter().chain(tops).chain([(1.0, -0.1)]));
        let _ = shade.get_untracked().map(|shade| shade.set_attribute("d", &outline));
    });
    view! {
        <section class="panel stage equaliser">
            <h2>"Equaliser"</h2>
            <div class="stage-body">
                <div class="plot" class:off=move || !is_on(Param::EqOn) node_ref=area>
                    <FrequencyGrid span=SPAN mark=12.0 />
                    <Plot curve>
                        <path class="spectrum" node_ref=shade />
                    </Plot>
                    {(0..EQ_BANDS.len())
                        .map(|index| view! { <BandPoint band=Band::of(track, index) index chosen area /> })
                        .collect_view()}
                </div>
                {move || view! { <BandControls track index=chosen.get() /> }}
            </div>
        </section>
    }
}

#[component]
fn BandPoint(band: Band, index: usize, chosen: RwSignal<usize>, area: NodeRef<Div>) -> impl IntoView {
    // The finger, where it landed, where the point was, and whether the finger has left that place.
    let grip = StoredValue::new(None::<(i32, Point, Point, bool)>);
    let let_go = move || {
        grip.try_set_value(None);
        [band.hertz, band.gain].into_iter().for_each(link::release);
    };
    on_cleanup(let_go);
    Effect::new(move || {
        if !link::is_live() {
            let_go();
        }
    });
    let land = move |event: PointerEvent| {
        let _ = event_target::<web_sys::Element>(&event).set_pointer_capture(event.pointer_id());
        grip.set_value(Some((event.pointer_id(), point(&event), band.place(), false)));
        [band.hertz, band.gain].into_iter().for_each(link::hold);
        chosen.set(index);
    };
    let follow = move |event: PointerEvent| {
        let (Some((finger, start, place, is_moving)), Some(area)) = (grip.get_value(), area.get_untracked())
        else {
            return;
        };
        let ([x, y], bounds) = (point(&event), area.get_bounding_client_rect());
        if finger == event.pointer_id() && (is_moving || has_left(start, [x, y])) {
            grip.set_value(Some((finger, start, place, true)));
            band.move_to([
                place[0] + (x - start[0]) / bounds.width(),
                place[1] - (y - start[1]) / bounds.height(),
            ]);
        }
    };
    view! {
        <button
            class="point"
            aria-label=format!("Band {}", index + 1)
            aria-pressed=move || (chosen.get() == index).to_string()
            style=("--x", move || band.place()[0].to_string())
            style=("--y", move || band.place()[1].to_string())
            on:click=move |_| chosen.set(index)
            on:pointerdown=land
            on:pointermove=follow
            on:lostpointercapture=move |_| let_go()
        >
            {index + 1}
        </button>
    }
}

#[component]
fn BandControls(track: TrackId, index: usize) -> impl IntoView {
    let band = Band::of(track, index);
    let names = ["Peak", "Low shelf", "High shelf", "Low cut", "High cut", "Notch"];
    view! {
        <div class="stack band">
            <div class="row">
                <Switch address=track.at(Param::EqOn) class="square">
                    "On"
                </Switch>
                <Choice
                    name=band.shape.param.spec().label
                    picks=move || {
                        Shape::ALL
                            .iter()
                            .zip(names)
                            .map(|(shape, name)| Pick::new(shape, format!("{} · {name}", index + 1)))
                            .collect()
                    }
                    value=Signal::derive(move || link::text(band.shape))
                    on_pick=move |shape| link::set(band.shape, shape.as_str())
                />
            </div>
            <div class="knobs">
                <Knob address=band.hertz caption="Frequency" />
                <Show when=move || band.shape().has_gain()>
                    <Knob address=band.gain caption="Gain" />
                </Show>
                <Knob address=band.q caption="Q" />
            </div>
        </div>
    }
}
