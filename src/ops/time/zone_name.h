/* From the text that names a zone to the zone, or to an error that says what was probably meant. */
#ifndef OPS_TIME_ZONE_NAME_H
#define OPS_TIME_ZONE_NAME_H

#include "ops/time/zone.h"
#include "runtime/context.h"

/* The zone may point into `room`. The context's program must hold the catalog. */
bool take_zone(Context *context, const Node *argument, Value text, Zone *zone,
               char room[ZONE_NAME_SIZE]);

#endif
