#include <napi.h>

#include <array>
#include <memory>
#include <mutex>
#include <string>

#include "core/simd/kernel.h"
#include "jobs/failure.h"
#include "jobs/generated/tables.h"
#include "node/job_queue.h"
#include "node/values.h"

namespace islets::binding {
namespace {

using jobs::Call;
using jobs::JobType;
using jobs::kMostThreads;

constexpr size_t kMostArguments = 64;

// One set for the process. The last JavaScript thread to end joins the pool, before the addon can be
// unloaded.
std::shared_ptr<Resources> sharedResources() {
  static std::mutex mutex;
  static std::weak_ptr<Resources> current;
  const std::lock_guard lock(mutex);
  std::shared_ptr<Resources> resources = current.lock();
  if (!resources) current = resources = std::make_shared<Resources>(1);
  return resources;
}

// The addon's state in one JavaScript thread.
class Addon {
 public:
  struct Invocation {
    NodeArguments arguments;
    const JobType* job;
  };

  // The queue is made now: made in a first async call, it would keep that caller's AsyncLocalStorage store
  // for good.
  explicit Addon(napi_env env) : realm_(env), queue_(realm_, resources_->pool) {}

  // configure(kernel index, default thread count)
  napi_value configure(const Invocation& invocation) {
    const auto [kernel, threads] = read(invocation, [](Call& call) {
      return std::array{call.integer(static_cast<uint32_t>(availableKernels().size() - 1)),
                        call.integer(kMostThreads)};
    });
    require(threads > 0, "at least one thread");
    kernel_ = availableKernels()[kernel];
    threads_ = threads;
    resources_->pool.growTo(threads);
    return nullptr;
  }

  // run(threads, ...arguments) returns the result.
  napi_value run(const Invocation& invocation) {
    const Context context = contextFor(invocation);
    NodeArrays arrays(realm_, false);
    Call::Holdings holdings(arrays);
    runNow(*invocation.job, invocation.arguments, 1, context, holdings);
    return arrays.toObject(holdings.result);
  }

  // start(threads, callback, ...arguments) returns a ticket for cancel().
  napi_value start(const Invocation& invocation) {
    const Context context = contextFor(invocation);
    const NodeArguments& arguments = invocation.arguments;
    if (arguments.count() < 2 || !Napi::Value(realm_.env(), arguments[1]).IsFunction()) {
      throw jobs::WrongType("Expected a callback");
    }
    const double ticket = queue_.start(context, arguments[1], [&](Call::Holdings& holdings) {
      Call call(arguments, 2, context, holdings, true);
      return invocation.job->prepare(call);
    });
    return Napi::Number::New(realm_.env(), ticket);
  }

  // cancel(ticket)
  napi_value cancel(const Invocation& invocation) {
    const double ticket = read(invocation, [](Call& call) { return call.number(); });
    queue_.cancel(ticket);
    return nullptr;
  }

  // Node-API's entry into one of the methods above. No C++ exception gets past it.
  template <napi_value (Addon::*kMethod)(const Invocation&)>
  static napi_value enter(napi_env env, napi_callback_info info) noexcept {
    Addon& addon = *Napi::Env(env).GetInstanceData<Addon>();
    try {
      std::array<napi_value, kMostArguments> arguments;
      size_t count = arguments.size();
      void* job = nullptr;
      check(napi_get_cb_info(env, info, &count, arguments.data(), nullptr, &job));
      require(count <= arguments.size(), "fewer arguments");
      return (addon.*
              kMethod)({{addon.realm_, std::span(arguments).first(count)}, static_cast<const JobType*>(job)});
    } catch (...) {
      addon.raise(std::current_exception());
      return nullptr;
    }
  }

 private:
  template <class Reader>
  std::invoke_result_t<Reader, Call&> read(const Invocation& invocation, Reader reader) const {
    const Context context{*resources_, *kernel_};
    NodeArrays arrays(realm_, false);
    Call::Holdings holdings(arrays);
    Call call(invocation.arguments, 0, context, holdings, false);
    return reader(call);
  }

  // The first argument is a thread count, or 0 for as many as pay off.
  Context contextFor(const Invocation& invocation) const {
    const uint32_t chosen = read(invocation, [](Call& call) { return call.integer(kMostThreads); });
    return {*resources_, *kernel_, chosen > 0 ? chosen : threads_, chosen > 0};
  }

  void raise(const std::exception_ptr& failure) const noexcept {
    try {
      napi_throw(realm_.env(), realm_.errorFor(failure));
    } catch (const ScriptFailed&) {
      // An exception is already pending, or the thread is being terminated.
    }
  }

  std::shared_ptr<Resources> resources_ = sharedResources();
  Realm realm_;
  JobQueue queue_;
  const Kernel* kernel_ = availableKernels().front();
  unsigned threads_ = 1;
};

void setProperty(napi_env env, napi_value object, const char* name, napi_value value) {
  check(napi_set_named_property(env, object, name, value));
}

void setMethod(napi_env env, napi_value object, const char* name, napi_callback method,
               const JobType* job = nullptr) {
  napi_value function = nullptr;
  check(napi_create_function(env, name, NAPI_AUTO_LENGTH, method, const_cast<JobType*>(job), &function));
  setProperty(env, object, name, function);
}

void defineExports(Napi::Env env, Napi::Object exports) {
  const Napi::Object table = Napi::Object::New(env);
  for (const jobs::JobTable topic : jobs::allTables()) {
    for (const JobType& job : topic) {
      const Napi::Object forms = Napi::Object::New(env);
      setMethod(env, forms, "run", Addon::enter<&Addon::run>, &job);
      setMethod(env, forms, "start", Addon::enter<&Addon::start>, &job);
      setProperty(env, table, job.name, forms);
    }
  }
  const Napi::Array kernels = Napi::Array::New(env);
  for (uint32_t index = 0; const Kernel* kernel : availableKernels()) {
    check(napi_set_element(env, kernels, index++, Napi::String::New(env, std::string(kernel->name))));
  }
  setProperty(env, exports, "jobs", table);
  setProperty(env, exports, "kernels", kernels);
  setMethod(env, exports, "configure", Addon::enter<&Addon::configure>);
  setMethod(env, exports, "cancel", Addon::enter<&Addon::cancel>);
}

Napi::Object initialize(Napi::Env env, Napi::Object exports) {
  try {
    env.SetInstanceData(std::make_unique<Addon>(env).release());
    defineExports(env, exports);
  } catch (const ScriptFailed&) {
    // The pending exception reaches whoever loaded the addon.
  }
  return exports;
}

}  // namespace
}  // namespace islets::binding

using islets::binding::initialize;
NODE_API_MODULE(islets, initialize)
