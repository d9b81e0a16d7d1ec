//! The arguments of one operation, read and brought to one degree.

use crate::failure::Failure;
use crate::field::{BLOCKS, CLASS, COUNT, Data, ELEMENT, Field, GROUP, IMAGES, ORDER, OTHER, P, POINTS, PRIMES, SIZE};
use crate::field::{EXPONENTS, GAP, GRAPH, Kind, OTHER_GRAPH, OTHER_POINTS};
use crate::field::{OTHER_ELEMENT, SUBGROUP, Value, read_order};
use crate::source::STANDARD_INPUT;
use clap::ArgMatches;
use ncgroup::text::json::Json;
use ncgroup::{BigUint, Error, Graph, Group, Options, Perm, SimpleClass, oracle};
use std::ffi::OsString;

/// A value for each field of an operation. `G` is the engine's group or the oracle's.
pub struct Request<G = Group> {
    values: Vec<(&'static str, Value<G>)>,
    /// The user's word for the order of the group.
    order: Option<BigUint>,
}

impl Request {
    pub fn from_arguments(fields: &[Field], arguments: &ArgMatches, options: &Options) -> Result<Request, Failure> {
        let given = |field: &Field| arguments.get_one::<OsString>(field.name).expect("every field is required");
        if fields.iter().filter(|field| given(field) == STANDARD_INPUT).count() > 1 {
            return Err(Failure::refusal("only one argument can be `-`, as standard input is read once"));
        }
        let order = arguments.try_get_one::<String>(ORDER).ok().flatten().map(|text| read_order(text)).transpose()?;
        Request::new(fields, options, order, |field| field.read_argument(given(field)))
    }

    pub fn from_json(fields: &[Field], json: &Json, options: &Options) -> Result<Request, Failure> {
        let order = json.optional(ORDER)?.map(|order| read_order(order.string().unwrap_or(order.raw()))).transpose()?;
        Request::new(fields, options, order, |field| {
            if matches!(field.kind, Kind::Flag) && json.optional(field.name)?.is_none() {
                return Ok(Value::Data(Data::Flag(false)));
            }
            field.read_json(json.field(field.name)?).map_err(|failure| failure.within(format!("`{}`", field.name)))
        })
    }

    /// Whatever follows the group is given the group's degree, unless it moves a point beyond that.
    fn new(
        fields: &[Field],
        options: &Options,
        order: Option<BigUint>,
        read: impl Fn(&Field) -> Result<Value, Failure>,
    ) -> Result<Request, Failure> {
        let (mut values, mut degree) = (Vec::new(), None);
        for field in fields {
            let value = match read(field)? {
                Value::Group(group) => {
                    let degree = *degree.get_or_insert(group.degree());
                    let group = with_degree(&group, degree).unwrap_or(group).with_options(options.clone());
                    let claim = order.clone().filter(|_| field.name == GROUP.name);
                    Value::Group(claim.map(|order| group.with_order(order)).unwrap_or(group))
                }
                Value::Data(Data::Element(element)) => {
                    Value::Data(Data::Element(degree.and_then(|n| element.with_degree(n).ok()).unwrap_or(element)))
                }
                data => data,
            };
            values.push((field.name, value));
        }
        Ok(Request { values, order })
    }

    /// The same request with the oracle's groups. The oracle always checks a claimed order.
    pub fn for_oracle(&self) -> ncgroup::Result<Request<oracle::Group>> {
        let convert = |value: &Value| match value {
            Value::Group(group) => oracle::Group::new(group.degree(), group.generators().to_vec()).map(Value::Group),
            Value::Data(data) => Ok(Value::Data(data.clone())),
        };
        let values =
            self.values.iter().map(|(name, value)| Ok((*name, convert(value)?))).collect::<ncgroup::Result<_>>()?;
        let question = Request { values, order: None };
        match (self.order.clone(), question.get(GROUP)) {
            (Some(claimed), Some(Value::Group(group))) if claimed != group.order() => {
                Err(Error::WrongOrder { claimed, found: group.order(), exact: true })
            }
            _ => Ok(question),
        }
    }
}

/// The group on another number of points, if that differs and loses no point that moves.
fn with_degree(group: &Group, degree: usize) -> Option<Group> {
    if group.degree() == degree {
        return None;
    }
    let generators = group.generators().iter().map(|generator| generator.with_degree(degree).ok());
    Group::new(degree, generators.collect::<Option<_>>()?).ok()
}

/// Each accessor is for operations that list the field of its name.
impl<G> Request<G> {
    pub fn group(&self) -> &G {
        self.group_in(GROUP)
    }

    pub fn subgroup(&self) -> &G {
        self.group_in(SUBGROUP)
    }

    pub fn other(&self) -> &G {
        self.group_in(OTHER)
    }

    pub fn class(&self) -> &SimpleClass {
        if let Some(Value::Data(Data::Class(class))) = self.get(CLASS) { class } else { unlisted(CLASS) }
    }

    pub fn element(&self) -> &Perm {
        self.element_in(ELEMENT)
    }

    pub fn other_element(&self) -> &Perm {
        self.element_in(OTHER_ELEMENT)
    }

    pub fn p(&self) -> u64 {
        if let Some(Value::Data(Data::Number(p))) = self.get(P) { *p } else { unlisted(P) }
    }

    pub fn primes(&self) -> &[u64] {
        if let Some(Value::Data(Data::Numbers(primes))) = self.get(PRIMES) { primes } else { unlisted(PRIMES) }
    }

    pub fn points(&self) -> &[u32] {
        self.points_in(POINTS)
    }

    pub fn other_points(&self) -> &[u32] {
        self.points_in(OTHER_POINTS)
    }

    pub fn graph(&self) -> &Graph {
        self.graph_in(GRAPH)
    }

    pub fn other_graph(&self) -> &Graph {
        self.graph_in(OTHER_GRAPH)
    }

    pub fn exponents(&self) -> Vec<u32> {
        let Some(Value::Data(Data::Numbers(exponents))) = self.get(EXPONENTS) else { unlisted(EXPONENTS) };
        exponents.iter().map(|&exponent| u32::try_from(exponent).unwrap_or(u32::MAX)).collect()
    }

    pub fn gap(&self) -> bool {
        if let Some(Value::Data(Data::Flag(flag))) = self.get(GAP) { *flag } else { unlisted(GAP) }
    }

    pub fn blocks(&self) -> &[Vec<u32>] {
        if let Some(Value::Data(Data::Sets(blocks))) = self.get(BLOCKS) { blocks } else { unlisted(BLOCKS) }
    }

    pub fn images(&self) -> &[Perm] {
        if let Some(Value::Data(Data::Elements(images))) = self.get(IMAGES) { images } else { unlisted(IMAGES) }
    }

    pub fn size(&self) -> usize {
        self.count_in(SIZE)
    }

    pub fn count(&self) -> usize {
        self.count_in(COUNT)
    }

    fn count_in(&self, field: Field) -> usize {
        let Some(Value::Data(Data::Number(count))) = self.get(field) else { unlisted(field) };
        usize::try_from(*count).unwrap_or(usize::MAX)
    }

    fn element_in(&self, field: Field) -> &Perm {
        if let Some(Value::Data(Data::Element(element))) = self.get(field) { element } else { unlisted(field) }
    }

    fn points_in(&self, field: Field) -> &[u32] {
        if let Some(Value::Data(Data::Points(points))) = self.get(field) { points } else { unlisted(field) }
    }

    fn graph_in(&self, field: Field) -> &Graph {
        if let Some(Value::Data(Data::Graph(graph))) = self.get(field) { graph } else { unlisted(field) }
    }

    fn group_in(&self, field: Field) -> &G {
        if let Some(Value::Group(group)) = self.get(field) { group } else { unlisted(field) }
    }

    fn get(&self, field: Field) -> Option<&Value<G>> {
        self.values.iter().find(|(name, _)| *name == field.name).map(|(_, value)| value)
    }
}

fn unlisted(field: Field) -> ! {
    panic!("the operation does not list the field `{}`", field.name)
}
