package io.streamfolio.allocators;

import java.util.List;

record Declared(String name, String summary, List<Parameter> parameters, Factory factory)
    implements AllocatorType {
  @Override
  public Allocator create(Spec spec, Setting setting) {
    return factory.create(spec, setting);
  }
}
