// Unbuilt sources store no compiled stylesheets, unless this is imported before them.
Reflect.set(globalThis, 'BUILD_ID', 'fuzz');
