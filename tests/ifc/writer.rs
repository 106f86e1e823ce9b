//! Writes small models. A record goes by its reference, such as `#12`.

pub const HOUSE: &str = include_str!("../cases/house.ifc");

pub type Corners = Vec<[f64; 2]>;

pub fn rectangle([left, near, right, far]: [f64; 4]) -> Corners {
    vec![[left, near], [right, near], [right, far], [left, far]]
}

pub fn numbers(numbers: &[f64]) -> String {
    format!("({})", numbers.iter().map(|number| format!("{number:?}")).collect::<Vec<_>>().join(","))
}

pub struct Ifc {
    schema: &'static str,
    records: Vec<String>,
    pub building: String,
    /// The one that products are put on.
    pub storey: String,
    placement: String,
    context: String,
}

impl Ifc {
    /// In metres, with one storey.
    pub fn new() -> Self {
        Self::with("IFC4", &["IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)"])
    }

    /// The first of the `units` records is `#1`, and the last is the unit of length.
    pub fn with(schema: &'static str, units: &[&str]) -> Self {
        let [building, storey, placement, context] = Default::default();
        let mut ifc = Self {
            schema,
            records: units.iter().map(|unit| unit.to_string()).collect(),
            building,
            storey,
            placement,
            context,
        };
        let (units, origin) = (ifc.add(format!("IFCUNITASSIGNMENT((#{}))", units.len())), ifc.axes([0.0; 3]));
        ifc.context = ifc.add(format!("IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,{origin},$)"));
        let project = ifc.rooted("IFCPROJECT", "House", &format!("$,$,$,({}),{units}", ifc.context));
        ifc.building = ifc.rooted("IFCBUILDING", "Main", "$,$,$,$,.ELEMENT.,$,$,$");
        ifc.relate("IFCRELAGGREGATES", &project, &[&ifc.building.clone()]);
        ifc.add_storey("Level 1", [0.0; 3]);
        ifc
    }

    pub fn add(&mut self, record: impl ToString) -> String {
        self.records.push(record.to_string());
        format!("#{}", self.records.len())
    }

    /// The `rest` follows its description.
    pub fn rooted(&mut self, kind: &str, name: &str, rest: &str) -> String {
        let hash = name.bytes().fold(7u64, |hash, byte| hash.wrapping_mul(131).wrapping_add(byte.into()));
        let (id, name) =
            if name.is_empty() { (self.records.len() as u64, "$".into()) } else { (hash, format!("'{name}'")) };
        self.add(format!("{kind}('{id:022x}',$,{name},$,{rest})"))
    }

    pub fn relate(&mut self, kind: &str, owner: &str, members: &[&str]) {
        let members = members.join(",");
        let rest = match kind {
            "IFCRELAGGREGATES" | "IFCRELNESTS" => format!("{owner},({members})"),
            "IFCRELVOIDSELEMENT" | "IFCRELFILLSELEMENT" => format!("{owner},{members}"),
            _ if kind.starts_with("IFCRELASSIGNS") => format!("({members}),$,{owner}"),
            _ => format!("({members}),{owner}"),
        };
        self.rooted(kind, "", &rest);
    }

    pub fn point(&mut self, at: &[f64]) -> String {
        self.add(format!("IFCCARTESIANPOINT({})", numbers(at)))
    }

    pub fn direction(&mut self, way: [f64; 3]) -> String {
        self.add(format!("IFCDIRECTION({})", numbers(&way)))
    }

    pub fn axes(&mut self, at: [f64; 3]) -> String {
        let origin = self.point(&at);
        self.add(format!("IFCAXIS2PLACEMENT3D({origin},$,$)"))
    }

    pub fn add_storey(&mut self, name: &str, at: [f64; 3]) {
        let axes = self.axes(at);
        self.placement = self.add(format!("IFCLOCALPLACEMENT($,{axes})"));
        self.storey =
            self.rooted("IFCBUILDINGSTOREY", name, &format!("$,{},$,$,.ELEMENT.,{:?}", self.placement, at[2]));
        self.relate("IFCRELAGGREGATES", &self.building.clone(), &[&self.storey.clone()]);
    }

    pub fn ring(&mut self, corners: &[[f64; 2]]) -> String {
        let points: Vec<String> = corners.iter().map(|corner| self.point(corner)).collect();
        self.add(format!("IFCPOLYLINE(({},{}))", points.join(","), points[0]))
    }

    pub fn extruded(&mut self, profile: impl ToString, z: f64, height: f64) -> String {
        let (profile, axes, up) = (self.add(profile), self.axes([0.0, 0.0, z]), self.direction([0.0, 0.0, 1.0]));
        self.add(format!("IFCEXTRUDEDAREASOLID({profile},{axes},{up},{height:?})"))
    }

    pub fn prism(&mut self, outline: &[[f64; 2]], z: f64, height: f64) -> String {
        let ring = self.ring(outline);
        self.extruded(format!("IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{ring})"), z, height)
    }

    pub fn block(&mut self, plan: [f64; 4], z: f64, height: f64) -> String {
        self.prism(&rectangle(plan), z, height)
    }

    pub fn faces(&mut self, vertices: &[[f64; 3]], faces: &[&[usize]]) -> String {
        let points: Vec<String> = vertices.iter().map(|vertex| self.point(vertex)).collect();
        let face = |corners: &&[usize]| {
            let path = self.add(format!(
                "IFCPOLYLOOP(({}))",
                corners.iter().map(|&at| &*points[at]).collect::<Vec<_>>().join(",")
            ));
            let bound = self.add(format!("IFCFACEOUTERBOUND({path},.T.)"));
            self.add(format!("IFCFACE(({bound}))"))
        };
        let faces = faces.iter().map(face).collect::<Vec<_>>().join(",");
        self.add(format!("IFCCLOSEDSHELL(({faces}))"))
    }

    pub fn brep(&mut self, vertices: &[[f64; 3]], faces: &[&[usize]]) -> String {
        let shell = self.faces(vertices, faces);
        self.add(format!("IFCFACETEDBREP({shell})"))
    }

    pub fn representation(&mut self, view: &str, items: &str) -> String {
        let kind = if view == "Body" { "SweptSolid" } else { "" };
        self.add(format!("IFCSHAPEREPRESENTATION({},'{view}','{kind}',({items}))", self.context))
    }

    /// It belongs to nothing yet. The `rest` follows its representation.
    pub fn product(&mut self, kind: &str, name: &str, view: &str, items: &str, rest: &str) -> String {
        let shape = match items {
            "" => "$".into(),
            _ => {
                let representation = self.representation(view, items);
                self.add(format!("IFCPRODUCTDEFINITIONSHAPE($,$,({representation}))"))
            }
        };
        self.rooted(kind, name, &format!("$,{},{shape},{rest}", self.placement))
    }

    pub fn loose_space(&mut self, name: &str, view: &str, items: &str) -> String {
        self.product("IFCSPACE", name, view, items, "$,.ELEMENT.,.INTERNAL.,$")
    }

    pub fn space_seen(&mut self, name: &str, view: &str, items: &str) -> String {
        let space = self.loose_space(name, view, items);
        self.relate("IFCRELAGGREGATES", &self.storey.clone(), &[&space]);
        space
    }

    pub fn space(&mut self, name: &str, items: &str) -> String {
        self.space_seen(name, "Body", items)
    }

    pub fn room(&mut self, name: &str, plan: [f64; 4]) -> String {
        let body = self.block(plan, 0.0, 2.7);
        self.space(name, &body)
    }

    pub fn element(&mut self, kind: &str, name: &str, items: &str) -> String {
        let element = self.product(kind, name, "Body", items, if kind == "IFCDOOR" { "$,$,$,$,$,$" } else { "$,$" });
        self.relate("IFCRELCONTAINEDINSPATIALSTRUCTURE", &self.storey.clone(), &[&element]);
        element
    }

    pub fn wall(&mut self, plan: [f64; 4]) -> String {
        let body = self.block(plan, 0.0, 2.7);
        self.element("IFCWALL", "", &body)
    }

    pub fn opening(&mut self, wall: &str, plan: [f64; 4], sill: f64) -> String {
        let body = self.block(plan, sill, 2.1 - sill);
        let opening = self.product("IFCOPENINGELEMENT", "", "Body", &body, "$,$");
        self.relate("IFCRELVOIDSELEMENT", wall, &[&opening]);
        opening
    }

    pub fn filling(&mut self, kind: &str, name: &str, wall: &str, plan: [f64; 4]) {
        let (opening, body) = (self.opening(wall, plan, 0.0), self.block(plan, 0.0, 2.1));
        let filling = self.element(kind, name, &body);
        self.relate("IFCRELFILLSELEMENT", &opening, &[&filling]);
    }

    pub fn door(&mut self, name: &str, wall: &str, plan: [f64; 4]) {
        self.filling("IFCDOOR", name, wall, plan);
    }

    /// It is 1 m wide, and rises by 0.2 m for each 0.25 m along x.
    pub fn stair(&mut self, [x, y]: [f64; 2], treads: u8) {
        let tread = |nth: u8| {
            let along = x + 0.25 * f64::from(nth);
            self.block([along, y, along + 0.25, y + 1.0], f64::from(nth) / 5.0, 0.2)
        };
        let items = (0..treads).map(tread).collect::<Vec<_>>().join(",");
        self.element("IFCSTAIR", "Stair", &items);
    }

    pub fn text(&self) -> String {
        let records: String = (1..).zip(&self.records).map(|(nth, record)| format!("#{nth}={record};\n")).collect();
        format!(
            "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','2027-01-04T08:00:00',(''),(''),'','','');\n\
             FILE_SCHEMA(('{}'));\nENDSEC;\nDATA;\n{records}ENDSEC;\nEND-ISO-10303-21;\n",
            self.schema
        )
    }
}
