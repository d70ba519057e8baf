// Writes JSON, with characters beyond ASCII as they are.
#ifndef ROSSER_BASE_JSON_H
#define ROSSER_BASE_JSON_H

#include "base/text.h"

void json_string(Text *out, const char *bytes, size_t length);

// Each adds `, "key": value` to an object that already has a field.
void json_string_field(Text *out, const char *key, const char *value);
void json_number_field(Text *out, const char *key, uint64_t value);

#endif
