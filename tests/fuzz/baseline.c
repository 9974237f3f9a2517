/* Baselines: what is read is written, and must read back to the same text. */
#include <string.h>

#include "base/text.h"
#include "study/baseline/record.h"
#include "target.h"

static struct buffer written(struct arena *arena, const struct records *records)
{
    struct buffer out = buffer_in(arena);
    records_write(&out, records);
    return out;
}

bool fuzz_text(struct arena *arena, const struct source *source, struct error *error)
{
    struct records records;
    struct records again = {0};
    if (!records_parse(arena, source, &records, error))
        return false;
    struct buffer first = written(arena, &records);
    const struct source *saved = text_decode(arena, "saved", first.text, first.length, error);
    promise(saved && records_parse(arena, saved, &again, error), "a written baseline is read back");
    promise(again.count == records.count, "a written baseline keeps every case");
    promise(strcmp(written(arena, &again).text, first.text) == 0, "writing a baseline twice changes nothing");
    return true;
}
