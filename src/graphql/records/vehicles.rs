//! Vehicles.

use async_graphql::{Context, ID, InputObject, MaybeUndefined, Object, SimpleObject};

use super::CommonFields;
use crate::{
    app::{Seen, View, records::Draft},
    domain::{
        Result,
        text::{FREE_TEXT, NAME},
    },
    graphql::{answer::Answer, view},
    store::entities::Vehicle,
};

/// Something that participants travel in.
#[Object(name = "Vehicle")]
impl Seen<Vehicle> {
    #[graphql(flatten)]
    async fn common(&self) -> CommonFields {
        self.into()
    }

    /// Its plate.
    fn license_plate(&self) -> &str {
        &self.license_plate
    }

    /// More about it.
    fn description(&self) -> Option<&str> {
        self.description.as_deref()
    }
}

/// A new vehicle.
#[derive(InputObject)]
pub struct CreateVehicleInput {
    /// The project.
    project_id: ID,
    /// Its plate.
    license_plate: String,
    /// More about it.
    description: Option<String>,
}

async fn create(view: &View, input: CreateVehicleInput) -> Result<Seen<Vehicle>> {
    let mut vehicle = Draft::<Vehicle>::create(view, "createVehicle", &input.project_id).await?;
    vehicle.license_plate = NAME.check(&input.license_plate, "licensePlate")?;
    vehicle.description = FREE_TEXT.optional(input.description, "description")?;
    vehicle.save().await
}

/// A change to the vehicle. A field left out stays as it is.
#[derive(InputObject)]
pub struct UpdateVehicleInput {
    /// The vehicle.
    id: ID,
    /// Its plate.
    license_plate: MaybeUndefined<String>,
    /// Null clears it.
    description: MaybeUndefined<String>,
}

async fn update(view: &View, input: UpdateVehicleInput) -> Result<Seen<Vehicle>> {
    let mut vehicle = Draft::<Vehicle>::edit(view, "updateVehicle", &input.id).await?;
    NAME.replace(&mut vehicle.license_plate, input.license_plate, "licensePlate")?;
    FREE_TEXT.patch(&mut vehicle.description, input.description, "description")?;
    vehicle.save().await
}

/// The vehicle that was created or changed.
#[derive(SimpleObject)]
pub struct VehiclePayload {
    /// As it is after the change.
    vehicle: Seen<Vehicle>,
}

fn payload(vehicle: Result<Seen<Vehicle>>) -> Answer<VehiclePayload> {
    vehicle.map(|vehicle| VehiclePayload { vehicle }).into()
}

#[derive(Default)]
pub struct VehicleMutation;

#[Object]
impl VehicleMutation {
    /// Takes VEHICLE CREATE.
    async fn create_vehicle(
        &self,
        context: &Context<'_>,
        input: CreateVehicleInput,
    ) -> Answer<VehiclePayload> {
        payload(create(view(context), input).await)
    }

    /// Takes VEHICLE UPDATE.
    async fn update_vehicle(
        &self,
        context: &Context<'_>,
        input: UpdateVehicleInput,
    ) -> Answer<VehiclePayload> {
        payload(update(view(context), input).await)
    }
}
