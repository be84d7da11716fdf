{
  "targets": [
    {
      "target_name": "islets",
      "sources": ["<!@(node native/list-sources.cjs)"],
      "include_dirs": ["native", "<!(node -p \"require('node-addon-api').include_dir\")"],
      "defines": [
        "NAPI_VERSION=8",
        "NAPI_CPP_EXCEPTIONS",
        "NODE_ADDON_API_CPP_EXCEPTIONS_ALL",
        "NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS"
      ],
      "defines!": ["_HAS_EXCEPTIONS=0"],
      "cflags_cc": ["-std=c++20", "-fvisibility=hidden", "-ffp-contract=off", "-fno-math-errno", "-fomit-frame-pointer"],
      "cflags_cc!": ["-fno-exceptions"],
      "xcode_settings": {
        "CLANG_CXX_LANGUAGE_STANDARD": "c++20",
        "GCC_ENABLE_CPP_EXCEPTIONS": "YES",
        "GCC_SYMBOLS_PRIVATE_EXTERN": "YES",
        "MACOSX_DEPLOYMENT_TARGET": "11.0",
        "OTHER_CFLAGS": ["-ffp-contract=off"]
      },
      # Node 26 is built with clang and lld, and hands their flags on to MSVC, whose linker refuses them.
      "configurations": {
        "Release": {
          "msvs_settings": {
            "VCCLCompilerTool": { "AdditionalOptions/": [["exclude", "^-flto"]] },
            "VCLinkerTool": { "AdditionalOptions/": [["exclude", "^-flto|^/opt:lld"]] }
          }
        }
      },
      "msvs_settings": {
        "VCCLCompilerTool": {
          "ExceptionHandling": 1,
          "AdditionalOptions": ["/std:c++20", "/permissive-", "/utf-8", "/bigobj"],
          "AdditionalOptions!": ["-std:c++17"]
        }
      }
    }
  ]
}
