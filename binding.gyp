{
  "targets": [
    {
      "target_name": "islets",
      "sources": ["<!@(node native/list-sources.cjs)"],
      "include_dirs": ["native"],
      "dependencies": ["<!(node -p \"require('node-addon-api').targets\"):node_addon_api_except_all"],
      "defines": ["NAPI_VERSION=8", "NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS"],
      "cflags_cc": ["-std=c++20", "-fvisibility=hidden", "-ffp-contract=off", "-fno-math-errno", "-fomit-frame-pointer"]
    }
  ]
}
