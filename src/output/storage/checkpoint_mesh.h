// What a checkpoint keeps of the model: its mesh, and what building it and statics have settled. A
// run therefore goes on as it began, whatever mesh and start a later version would choose.
#ifndef FUNIS_STORAGE_CHECKPOINT_MESH_H
#define FUNIS_STORAGE_CHECKPOINT_MESH_H

#include "input/compile/stored_mesh.h"
#include "kernel/model/state.h"
#include "output/storage/archive.h"

void store_mesh(struct archive *archive, const struct model *model);

// `model` has the same parts, on any mesh. The result lasts as long as the archive. It is NULL on a
// fault, and where the file leaves the mesh to the model.
const struct stored_mesh *read_mesh(struct archive *archive, const struct model *model);

// To restore, the model must have the stored mesh.
void archive_settled(struct archive *archive, struct model *model, struct state *state);

// Whether the model has a graded mesh in place, and the checkpoint a moving one.
bool lacks_graded_mesh(struct archive *archive, const struct model *model);

#endif
