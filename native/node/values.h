#pragma once

// Node-API's side of jobs/host.h: arguments in, and results out.

#include <span>
#include <vector>

#include "jobs/host.h"
#include "jobs/result.h"
#include "node/realm.h"

namespace islets::binding {

class NodeArguments final : public jobs::Arguments {
 public:
  NodeArguments(const Realm& realm, std::span<const napi_value> values) : realm_(realm), values_(values) {}

  napi_value operator[](size_t position) const { return values_[position]; }

  size_t count() const override { return values_.size(); }
  bool isUndefined(size_t position) const override;
  std::optional<bool> flag(size_t position) const override;
  std::optional<double> number(size_t position) const override;
  std::optional<TypedArray> array(size_t position, Access access) const override;
  const jobs::NativeObject* object(size_t position) const override;

 private:
  const Realm& realm_;
  std::span<const napi_value> values_;
};

// No script can reach these arrays before the job ends, so none can detach them.
class NodeArrays final : public jobs::ArrayStore {
 public:
  // An async job outlives the call that started it, and so must hold references.
  NodeArrays(const Realm& realm, bool isAsync) : realm_(realm), isAsync_(isAsync) {}

  jobs::StoredArray newArray(SampleType type, size_t length) override;

  napi_value toObject(const jobs::Result& result) const;

 private:
  napi_value toValue(const jobs::Result::Value& value) const;

  const Realm& realm_;
  bool isAsync_;
  std::vector<napi_value> values_;
  std::vector<Reference> references_;
};

}  // namespace islets::binding
