//! Lining pieces up.

/// Where a piece is drawn, in the view's pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rectangle {
    /// Its left and its top.
    pub at: [f64; 2],
    /// Its width and its height.
    pub size: [f64; 2],
}

/// A way to line pieces up, along `axis`: 0 is across and 1 is down.
#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(missing_docs, reason = "each line describes its fields")]
pub enum Alignment {
    /// On their first edges at a `share` of 0, their middles at 0.5, or their last edges at 1.
    Line { axis: usize, share: f64 },
    /// With equal gaps, between the outer two.
    Spread { axis: usize },
}

/// How far to move each. One alone is lined up with the whole view, whose size is `canvas`.
pub fn align(boxes: &[Rectangle], alignment: Alignment, canvas: [f64; 2]) -> Vec<[f64; 2]> {
    let (Alignment::Line { axis, .. } | Alignment::Spread { axis }) = alignment;
    let (starts, ends) =
        (boxes.iter().map(|each| each.at[axis]), boxes.iter().map(|each| each.at[axis] + each.size[axis]));
    let (first, last) = if boxes.len() > 1 {
        (starts.fold(f64::MAX, f64::min), ends.fold(f64::MIN, f64::max))
    } else {
        (0.0, canvas[axis])
    };
    let mut targets: Vec<f64> = boxes.iter().map(|each| each.at[axis]).collect();
    match alignment {
        Alignment::Line { share, .. } => {
            targets = boxes.iter().map(|each| first + share * (last - first - each.size[axis])).collect()
        }
        Alignment::Spread { .. } if boxes.len() > 2 => {
            let mut order: Vec<usize> = (0..boxes.len()).collect();
            order.sort_by(|&one, &other| targets[one].total_cmp(&targets[other]));
            let gap = (last - first - boxes.iter().map(|each| each.size[axis]).sum::<f64>())
                / (boxes.len() - 1) as f64;
            order.into_iter().fold(first, |next, index| {
                targets[index] = next;
                next + boxes[index].size[axis] + gap
            });
        }
        Alignment::Spread { .. } => {}
    }
    let along = |(each, target): (&Rectangle, f64)| {
        [0, 1].map(|side| if side == axis { (target - each.at[axis]).round() } else { 0.0 })
    };
    boxes.iter().zip(targets).map(along).collect()
}
