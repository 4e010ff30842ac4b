import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.security.ProtectionDomain;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * A Java agent that binds every socket of its process to loopback. The shuffle service and the
 * application master listen on all interfaces, and have no setting against it.
 */
public final class Loopback implements ClassFileTransformer {
  /** The method of sun.nio.ch.Net through which all TCP sockets are bound. */
  private static final String BIND =
      "bind(Ljava/net/ProtocolFamily;Ljava/io/FileDescriptor;Ljava/net/InetAddress;I)V";

  private boolean patched;

  public static void premain(String options, Instrumentation jvm) throws Exception {
    Class<?> net = Class.forName("sun.nio.ch.Net");
    Loopback agent = new Loopback();
    jvm.addTransformer(agent, true);
    jvm.retransformClasses(net);
    jvm.removeTransformer(agent);
    if (!agent.patched) {
      throw new IllegalStateException("cannot keep this Java's sockets on loopback; use Java 17");
    }
  }

  @Override
  public byte[] transform(
      ClassLoader loader, String name, Class<?> type, ProtectionDomain domain, byte[] code) {
    if (!"sun/nio/ch/Net".equals(name)) {
      return null;
    }
    ClassWriter writer = new ClassWriter(0);
    new ClassReader(code).accept(new BindFinder(writer), 0);
    return writer.toByteArray();
  }

  private final class BindFinder extends ClassVisitor {
    BindFinder(ClassVisitor next) {
      super(Opcodes.ASM9, next);
    }

    @Override
    public MethodVisitor visitMethod(
        int access, String name, String descriptor, String signature, String[] exceptions) {
      MethodVisitor method = super.visitMethod(access, name, descriptor, signature, exceptions);
      if (!BIND.equals(name + descriptor)) {
        return method;
      }
      patched = true;
      return new MethodVisitor(Opcodes.ASM9, method) {
        /** Begins the method by replacing its third argument, the address. */
        @Override
        public void visitCode() {
          super.visitCode();
          visitMethodInsn(
              Opcodes.INVOKESTATIC,
              "java/net/InetAddress",
              "getLoopbackAddress",
              "()Ljava/net/InetAddress;",
              false);
          visitVarInsn(Opcodes.ASTORE, 2);
        }
      };
    }
  }
}
