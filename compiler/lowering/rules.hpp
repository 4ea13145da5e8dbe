#pragma once

#include "compiler/lowering/lowering.hpp"
#include "runtime/ir/rules.hpp"

namespace xsparql::lowering {

// Each file holds rules of the form `CONSTRUCT { conclusions } WHERE { premises and filters }`.
// A rule that could make up new terms, or that depends on what is not known, is refused: so a
// closure is finite, and does not depend on the order of the rules.
ir::RuleSet lower_rules(std::deque<SourceFile> files, const analysis::Environment& environment,
                        const Settings& settings);

}  // namespace xsparql::lowering
